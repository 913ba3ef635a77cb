import { ask } from '../../module/bridge.ts';
import type { ClassicResult, Compacted, Compaction, Engine, Next, Payload } from '../../module/engine.ts';
import type { Answer, FoldRequest } from '../../module/protocol.ts';
import { subjectOf } from '../../module/whereabouts.ts';
import { FOLD_NOW, foldRequest } from './fold-triggers.ts';
import { releaseLever, takeCause } from './lever.ts';
import { paceOf } from './pace.ts';
import { relay } from './relay.ts';

type Onward = Next<Compaction, Compacted>;

const NO_SUMMARY = 'cco folds instead';

/** Compactions that were passed on only so that the user's PreCompact hooks run. */
let announcing = 0;

export async function beforeCompact(
  $: Engine,
  payload: Payload,
  next: Next<Payload, ClassicResult>,
): Promise<ClassicResult> {
  if (announcing === 0) return relay($, payload, next);
  const result = await next(payload).catch((): ClassicResult => ({}));
  return { ...result, block: result.block ?? NO_SUMMARY };
}

/** Lets the user's hooks see the compaction, and stops it short of the summary. Gives their veto, if any. */
async function announce($: Engine, event: Compaction, next: Onward): Promise<Compacted | undefined> {
  // Stopping a manual one flashes a warning, which is worth it only if there is a hook to run.
  if (event.trigger === 'manual' && !(await $.settings.read()).hooks?.PreCompact) return undefined;
  announcing++;
  try {
    const outcome = await next(event);
    return 'skip' in outcome && outcome.skip.includes(NO_SUMMARY) ? undefined : outcome;
  } finally {
    announcing--;
  }
}

async function fold(
  $: Engine,
  event: Compaction,
  trigger: FoldRequest['trigger'],
  next: Onward,
): Promise<Compacted | string> {
  const failed = 'cco could not fold';
  const subject = await subjectOf($, event.agentId);
  if (!subject) return failed;
  const request = await foldRequest($, subject, trigger, event.messages);
  // A fold that cco asked for has been weighed already.
  const plan: Answer<'foldPlan'> | undefined =
    trigger === 'client' ? await ask($, subject.caller.id, 'foldPlan', request, true) : {};
  if (!plan || plan.declined) return failed;
  const veto = await announce($, event, next);
  if (veto) return veto;
  const outcome = await ask($, subject.caller.id, 'fold', request, true);
  if (!outcome || 'declined' in outcome) return outcome?.declined ?? failed;
  paceOf(event.agentId).noteCompaction();
  $.ui.log(outcome.notice);
  // The client keeps a message whole only if it gets back exactly what it gave.
  const originals = new Map(event.messages.map((row) => [row.handle, row]));
  return { messages: outcome.rows.map((row) => (row.handle && originals.get(row.handle)) || row) };
}

/** A summary written ahead of time is paid for, and a fold would leave it unused. */
async function precompute($: Engine, event: Compaction, next: Onward): Promise<Compacted> {
  const subject = await subjectOf($, event.agentId);
  const due = subject && (await ask($, subject.caller.id, 'foldDue', subject));
  return due?.enabled ? { skip: NO_SUMMARY } : next(event);
}

export async function compact($: Engine, event: Compaction, next: Onward): Promise<Compacted> {
  if (event.trigger === 'precompute') return precompute($, event, next);
  const asked = event.trigger === 'manual' && event.instructions === FOLD_NOW;
  if (event.trigger !== 'auto' && !asked) return next(event);
  const cause = asked ? 'manual' : takeCause(event.agentId);
  // If it was due after all, the client raises it again before its next request.
  if (cause === 'bystander') return { skip: 'cco was folding another agent' };
  // A context that is full again so soon needs the summary.
  if (cause === 'client' && paceOf(event.agentId).justCompacted) return next(event);
  let outcome: Compacted | string;
  try {
    await releaseLever($);
    outcome = await fold($, event, cause, next);
  } catch (error) {
    outcome = String(error);
  }
  if (typeof outcome !== 'string') return outcome;
  // What cco asked for must never turn into a paid summary.
  return cause === 'client' ? next(event) : { skip: outcome };
}
