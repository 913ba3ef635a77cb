import { sumBy } from '../../base/collections.ts';
import { contextLimit } from '../../pricing/context-limit.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import { estimateTokens } from '../../pricing/tokens.ts';
import { contextTokens } from '../../pricing/usage.ts';
import type { Config } from '../../store/config.ts';
import {
  budgetFoldTokens,
  type FoldTrigger,
  foldDue,
  lineTokens,
  noteOn,
  Pace,
  planFold,
  type Turn,
} from '../fold/index.ts';
import type { Cutter } from './replay.ts';
import { summaryRequest } from './reprice.ts';

/** A usual path of an archive. The real one would make a figure depend on where the logs are kept. */
const FOLDER_CHARS = 140;
/** What a summary leaves in real logs: its text, and the files that the client restores. */
const SUMMARY_KEPT_TOKENS = 10_000;

/** The size at which the client summarised this conversation by itself, if it did. */
function clientLimit(turns: Turn[]): number {
  const sizes = turns.flatMap(
    ({ compaction }) => (compaction?.trigger === 'auto' && compaction.preTokens) || [],
  );
  return Math.min(...sizes);
}

/** cco's own fold, through the policy and at the pace that it has in the client. */
export function folding(config: Config, pricer: Pricer, turns: Turn[]): Cutter {
  const limit = clientLimit(turns);
  const pace = new Pace();

  function triggerAt({ request, growth, cacheExpired }: Turn, size: number): FoldTrigger | undefined {
    if (pace.justCompacted) return undefined;
    if (config['fold.enabled'] && size >= limit) return 'budget';
    // The client goes by the latest request that it measured.
    const measured = size - Math.max(0, growth);
    const window = contextLimit(config, pricer, {
      model: request.model,
      contextTokens: contextTokens(request),
    });
    const budgetTokens = budgetFoldTokens(config, window.tokens);
    const due = foldDue({ contextTokens: measured, cacheExpired, budgetTokens }, config);
    return due && pace.takeAttempt(due, measured) ? due : undefined;
  }

  return (turn, size, context) => {
    if (turn.prompted && turn.request.agentId === undefined) pace.startTurn();
    else pace.countStep();
    const trigger = triggerAt(turn, size);
    if (!trigger) return undefined;
    const { request, longCache, cacheExpired } = turn;
    const { calls, thinkingTokens } = context;
    const { model } = request;
    const rates = pricer.rates(request, size);
    const state = { calls, contextTokens: size, thinkingTokens, model, rates, longCache, cacheExpired };
    const plan = planFold(trigger, state, config);
    if (plan.verdict !== 'fold') return undefined;
    pace.noteCompaction();
    const noteChars = context.hasLost ? 0 : noteOn('').length + FOLDER_CHARS;
    const own = estimateTokens(noteChars, model) + sumBy(plan.items, (call) => lineTokens(call, model));
    return { change: own - context.remove(plan.items, model) };
  };
}

/** The client's summary, set to run at `atTokens`. It starts again from the conversation's first context. */
export function summarising(atTokens: number, turns: Turn[]): Cutter {
  const after = (turns[0] ? contextTokens(turns[0].request) : 0) + SUMMARY_KEPT_TOKENS;
  return (turn, size, context) => {
    if (size < atTokens || after > size * 0.75) return undefined;
    context.remove(context.calls, turn.request.model);
    return { change: after - size, call: summaryRequest(turn, size) };
  };
}
