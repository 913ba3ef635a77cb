import { sumBy } from '../base/collections.ts';
import type { Turn } from '../fold/logged-turns.ts';
import { type FoldSettings, foldDue, planFold } from '../fold/policy.ts';
import { lineTokens } from '../fold/policy-items.ts';
import type { Pricer } from '../pricing/pricer.ts';
import { contextTokens } from '../pricing/usage.ts';
import type { Cutter } from './replay.ts';
import { extraRequest } from './reprice.ts';

/** The paragraph that tells the model about the fold. */
const FOLD_NOTE_TOKENS = 150;
/** As the client's summaries are in real logs: what the model writes, and that plus the files it restores. */
const SUMMARY = { outputTokens: 5000, keptTokens: 10_000 };

/** cco's own fold, through the policy that the client runs. */
export function folding(settings: FoldSettings, pricer: Pricer): Cutter {
  return ({ request, afterPrompt, longCache, cacheExpired }, size, context) => {
    // Only between turns can a fold be started at will.
    const trigger = foldDue({ contextTokens: size, cacheExpired: cacheExpired && afterPrompt }, settings);
    if (!trigger || request.agentId !== undefined) return undefined;
    const { calls, thinkingTokens } = context;
    const { model } = request;
    const rates = pricer.rates(request, size);
    const state = { calls, contextTokens: size, thinkingTokens, model, rates, longCache, cacheExpired };
    const plan = planFold(trigger, state, settings);
    if (plan.verdict !== 'fold') return undefined;
    const own = FOLD_NOTE_TOKENS + sumBy(plan.items, (call) => lineTokens(call, model));
    return { change: own - context.remove(plan.items, model) };
  };
}

/** The client's summary, set to run at `atTokens`. It starts again from the conversation's first context. */
export function summarising(atTokens: number, turns: Turn[]): Cutter {
  const after = (turns[0] ? contextTokens(turns[0].request) : 0) + SUMMARY.keptTokens;
  return (turn, size, context) => {
    if (size < atTokens || after > size * 0.75 || turn.request.agentId !== undefined) return undefined;
    context.remove(context.calls, turn.request.model);
    const fresh = turn.cacheExpired ? size : 0;
    const call = extraRequest(turn, size - fresh, fresh, SUMMARY.outputTokens);
    return { change: after - size, call };
  };
}
