import { countOf } from '../../../base/json.ts';
import type { LiveState } from '../../../logs/claude/live-state.ts';
import { contextLimit } from '../../../pricing/context-limit.ts';
import type { Pricer } from '../../../pricing/pricer.ts';
import type { Config } from '../../../store/config.ts';
import { budgetFoldTokens } from '../../fold/index.ts';
import type { Payload } from '../payload.ts';

export interface ContextUse {
  tokens: number;
  /** The user's budget, or else the window. */
  limit: number;
  /** About where the context will next shrink, if that is within the limit. */
  mark?: { kind: 'fold' | 'compact'; tokens: number };
}

/** The client compacts this far below its window: room for a response, and for the summary. */
const COMPACTION_RESERVE = 33_000;

/** The part of the model's window that the client lets a conversation fill. Its own percentage is of this. */
function compactionWindow(window: number): number {
  return Math.min(window, countOf(process.env.CLAUDE_CODE_AUTO_COMPACT_WINDOW) || window);
}

function markOf(window: number, limit: number, config: Config, folding: boolean): ContextUse['mark'] {
  const fold = Math.min(config['fold.atTokens'], budgetFoldTokens(config, limit) ?? Number.POSITIVE_INFINITY);
  const tokens = compactionWindow(window) - COMPACTION_RESERVE;
  // In a small window the client compacts before a fold is due.
  const foldsFirst = fold < limit && (fold < tokens || tokens <= 0);
  if (folding && config['fold.enabled'] && foldsFirst) return { kind: 'fold', tokens: fold };
  return tokens > 0 && tokens < limit ? { kind: 'compact', tokens } : undefined;
}

/** The payload has no usage before the first response and after a compaction; then the log's end may tell. */
export function contextUse(
  payload: Payload,
  config: Config,
  pricer: Pricer,
  live: () => LiveState,
  folding: boolean,
): ContextUse | undefined {
  const contextTokens = payload.contextTokens ?? live().contextTokens;
  const known = { model: payload.modelId ?? live().model, windowTokens: payload.windowTokens, contextTokens };
  const limit = contextLimit(config, pricer, known).tokens;
  const window = contextLimit({ 'budget.tokens': 0, 'budget.model': '' }, pricer, known).tokens;
  const stated =
    payload.contextPercent === undefined
      ? undefined
      : (payload.contextPercent / 100) * compactionWindow(window);
  const tokens = contextTokens ?? (live().compacted ? undefined : stated);
  return tokens === undefined ? undefined : { tokens, limit, mark: markOf(window, limit, config, folding) };
}
