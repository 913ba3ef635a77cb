import { sumBy } from '../base/collections.ts';
import type { Turn } from '../fold/logged-turns.ts';
import { type FoldSettings, type FoldTrigger, foldDue, PACE, planFold } from '../fold/policy.ts';
import { lineTokens } from '../fold/policy-items.ts';
import type { Pricer } from '../pricing/pricer.ts';
import { contextTokens } from '../pricing/usage.ts';
import type { Cutter } from './replay.ts';
import { summaryRequest } from './reprice.ts';

/** The paragraph that tells the model about the fold. */
const FOLD_NOTE_TOKENS = 150;
/** What a summary leaves in real logs: its text, and the files that the client restores. */
const SUMMARY_KEPT_TOKENS = 10_000;

/** The size at which the client summarised this conversation by itself, if it did. */
function clientLimit(turns: Turn[]): number {
  const sizes = turns.flatMap(
    ({ compaction }) => (compaction?.trigger === 'auto' && compaction.preTokens) || [],
  );
  return Math.min(...sizes);
}

/** Old logs run parallel side chains together, so their sizes say nothing. */
const isOneContext = ({ request }: Turn): boolean => request.agentId !== 'sidechain';

/** cco's own fold, through the policy and at the pace that it has in the client. */
export function folding(settings: FoldSettings, pricer: Pricer, turns: Turn[]): Cutter {
  const limit = clientLimit(turns);
  let sinceFold = Number.POSITIVE_INFINITY;
  let weighedAt = 0;

  function triggerAt({ growth, cacheExpired }: Turn, size: number): FoldTrigger | undefined {
    if (settings['fold.enabled'] && size >= limit) return 'budget';
    // The client goes by the latest request that it measured.
    const measured = size - Math.max(0, growth);
    const due = foldDue({ contextTokens: measured, cacheExpired }, settings);
    if (!due || sinceFold < PACE.requests) return undefined;
    if (due === 'size' && Math.abs(measured - weighedAt) < PACE.retryTokens) return undefined;
    weighedAt = measured;
    return due;
  }

  return (turn, size, context) => {
    sinceFold++;
    const trigger = isOneContext(turn) && triggerAt(turn, size);
    if (!trigger) return undefined;
    const { request, longCache, cacheExpired } = turn;
    const { calls, thinkingTokens } = context;
    const { model } = request;
    const rates = pricer.rates(request, size);
    const state = { calls, contextTokens: size, thinkingTokens, model, rates, longCache, cacheExpired };
    const plan = planFold(trigger, state, settings);
    if (plan.verdict !== 'fold') return undefined;
    [sinceFold, weighedAt] = [0, 0];
    const own = FOLD_NOTE_TOKENS + sumBy(plan.items, (call) => lineTokens(call, model));
    return { change: own - context.remove(plan.items, model) };
  };
}

/** The client's summary, set to run at `atTokens`. It starts again from the conversation's first context. */
export function summarising(atTokens: number, turns: Turn[]): Cutter {
  const after = (turns[0] ? contextTokens(turns[0].request) : 0) + SUMMARY_KEPT_TOKENS;
  return (turn, size, context) => {
    if (size < atTokens || after > size * 0.75 || !isOneContext(turn)) return undefined;
    context.remove(context.calls, turn.request.model);
    return { change: after - size, call: summaryRequest(turn, size) };
  };
}
