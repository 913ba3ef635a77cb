import { errorMessage } from '../../../base/errors.ts';
import { HOUR, MINUTE } from '../../../base/time.ts';
import { type HookSession, openSession } from '../../../events/session.ts';
import { archiveFolder, prepareArchive } from '../../../features/fold/archive.ts';
import { carryOutFold, type Proposal, proposeFold } from '../../../features/fold/fold.ts';
import { budgetFoldTokens, type FoldTrigger, foldDue } from '../../../features/fold/policy.ts';
import { foldNotice } from '../../../features/fold/view.ts';
import { resetReadCache } from '../../../features/read-cache/store.ts';
import type { Answer, Due, FoldRequest, Subject } from '../../../module/protocol.ts';
import { contextLimit } from '../../../pricing/context-limit.ts';
import { recordFault } from '../../../store/faults.ts';
import { SETTINGS } from '../../../store/settings/all.ts';

const DECLINED = {
  small: 'too little old tool output would leave',
  costly: 'it would not pay for the cache rewrite',
};

function cacheExpired(session: HookSession): boolean {
  const { compacted, lastRequestAt = session.now, cacheLifetimeMs = HOUR } = session.live();
  return !compacted && session.now - lastRequestAt > cacheLifetimeMs;
}

export function dueFold({ caller, known }: Subject): Due {
  const session = openSession(caller, 'module', known);
  const { config } = session;
  const enabled = config['fold.enabled'];
  const { contextTokens = 0 } = session.live();
  const limit = contextLimit(config, session.pricer(), session.live()).tokens;
  const budgetTokens = budgetFoldTokens(config, limit);
  const trigger = foldDue({ contextTokens, cacheExpired: cacheExpired(session), budgetTokens }, config);
  const yieldsToWindow =
    (trigger === 'size' && config['fold.atTokens'] === SETTINGS['fold.atTokens'].default) ||
    (trigger === 'budget' && config['budget.tokens'] === 0);
  return { trigger, contextTokens, yieldsToWindow, enabled };
}

function propose(trigger: FoldTrigger, { conversation }: FoldRequest, session: HookSession): Proposal {
  const { model, contextTokens = 0, cacheLifetimeMs = 0 } = session.live();
  const facts = {
    model,
    contextTokens,
    rates: session.pricer().rates({ model: model ?? '', at: session.now }, contextTokens),
    longCache: cacheLifetimeMs > 5 * MINUTE,
    cacheExpired: cacheExpired(session),
  };
  return proposeFold(trigger, conversation, facts, session.config);
}

function declineOn(error: unknown): { declined: string } {
  recordFault('fold', error);
  return { declined: errorMessage(error) };
}

export function weighFold(request: FoldRequest): Answer<'foldPlan'> {
  const session = openSession(request.caller, 'module', request.known);
  if (request.trigger !== 'manual' && !session.config['fold.enabled']) return { declined: 'folding is off' };
  try {
    // In place of a summary, which rewrites the cache as well, room is all that counts.
    const { verdict } = propose(request.trigger === 'client' ? 'budget' : request.trigger, request, session);
    if (verdict !== 'fold') return { declined: DECLINED[verdict] };
    prepareArchive(archiveFolder(request.caller.transcriptPath));
    return {};
  } catch (error) {
    return declineOn(error);
  }
}

/** Carries out a fold that `weighFold` has approved. */
export function fold(request: FoldRequest): Answer<'fold'> {
  const { caller, conversation } = request;
  const session = openSession(caller, 'module', request.known);
  try {
    const { items, beforeTokens, afterTokens } = propose('manual', request, session);
    if (items.length === 0) return { declined: DECLINED.small };
    const rows = carryOutFold(conversation, items, caller.transcriptPath);
    resetReadCache(caller.id, caller.agentId);
    const trigger = request.trigger === 'client' ? 'size' : request.trigger;
    const archive = archiveFolder(caller.transcriptPath);
    const event = { type: 'fold', trigger, beforeTokens, afterTokens, items: items.length, archive } as const;
    session.record({ ...event, windowTokens: session.windowTokens() });
    return { rows, notice: foldNotice({ ...event, agentId: caller.agentId }) };
  } catch (error) {
    return declineOn(error);
  }
}
