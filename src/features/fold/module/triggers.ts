import { ask } from '../../module/bridge.ts';
import type { ClassicResult, Engine, Next, Payload } from '../../module/engine.ts';
import type { Row } from '../../module/messages.ts';
import type { FoldRequest, Subject } from '../../module/protocol.ts';
import { remember, subjectOf } from '../../module/whereabouts.ts';
import { pullLever, userThreshold, type Wanted } from './lever.ts';
import { paceOf } from './pace.ts';

/** The argument that tells cco's `/compact` from the user's own. */
export const FOLD_NOW = '(fold by cco, no summary)';

/** Leaves out the client's structured copies of each result, which can be several times its size. */
function bare({ role, text, toolUses, toolResults, handle }: Row): Row {
  return {
    role,
    text,
    handle,
    toolUses: toolUses.map(({ tool_use_id, tool, input }) => ({ tool_use_id, tool, input })),
    toolResults: toolResults?.map(({ tool_use_id, text, isError }) => ({ tool_use_id, text, isError })),
  };
}

export async function foldRequest(
  $: Engine,
  subject: Subject,
  trigger: FoldRequest['trigger'],
  given?: Row[],
): Promise<FoldRequest> {
  const { agentId } = subject.caller;
  const rows = given ?? (await $.session.messages({ agentId }));
  const sent = await $.session.messages({ agentId, as: 'api' });
  const readable = Array.isArray(rows) && Array.isArray(sent);
  return {
    ...subject,
    trigger,
    conversation: readable ? { rows: rows.map(bare), sent } : { rows: [], sent: [] },
  };
}

/** The client's compaction window, unless the user's own settings for compaction rule this fold out. */
async function openWindow($: Engine, yieldsToWindow: boolean): Promise<number | undefined> {
  const { breakdown } = (await $.session.usage({ breakdown: 'summary' })).context;
  if (!breakdown?.isAutoCompactEnabled) return undefined;
  const { window, percent } = await userThreshold($);
  const usersOwn = window || percent || breakdown.autocompactSource === 'settings';
  return usersOwn && yieldsToWindow ? undefined : breakdown.rawMaxTokens;
}

/** Whether to fold before this agent's next request. The client is asked to compact only once a fold is sure. */
export async function foldWanted($: Engine, agentId?: string): Promise<Wanted | undefined> {
  const pace = paceOf(agentId);
  const subject = pace.justCompacted ? undefined : await subjectOf($, agentId);
  const due = subject && (await ask($, subject.caller.id, 'foldDue', subject));
  if (!subject || !due?.trigger || !pace.takeAttempt(due.trigger, due.contextTokens)) return undefined;
  const { trigger, contextTokens } = due;
  const windowTokens = await openWindow($, due.yieldsToWindow);
  if (!windowTokens) return undefined;
  const plan = await ask($, subject.caller.id, 'foldPlan', await foldRequest($, subject, trigger), true);
  return plan && !plan.declined ? { agentId, trigger, contextTokens, windowTokens } : undefined;
}

/** The last word before a request in the middle of a turn. */
export async function afterBatch(
  $: Engine,
  payload: Payload,
  next: Next<Payload, ClassicResult>,
): Promise<ClassicResult> {
  remember(payload);
  paceOf(payload.agent_id).countStep();
  const result = await next(payload);
  const wanted = result.block ? undefined : await foldWanted($, payload.agent_id);
  if (wanted) await pullLever($, wanted);
  return result;
}

async function compactWhenIdle($: Engine): Promise<void> {
  try {
    await $.command.run({ command: 'compact', args: FOLD_NOW });
  } catch (error) {
    $.ui.log(`Nothing was folded: ${error}`);
  }
}

/** Answers `/cco-fold now`. Undefined where the command hooks are in charge. */
export async function foldNow($: Engine): Promise<string | undefined> {
  const subject = await subjectOf($);
  const plan =
    subject && (await ask($, subject.caller.id, 'foldPlan', await foldRequest($, subject, 'manual'), true));
  if (!plan) return undefined;
  if (plan.declined) return `Nothing was folded: ${plan.declined}.`;
  // The client refuses a command from inside another.
  $.clock.after(0, () => compactWhenIdle($));
  return 'Folding.';
}
