import { countOf } from '../../../base/json.ts';
import { clientSummarySize } from '../../../context/version.ts';
import type { LiveState } from '../../../logs/claude/live-state.ts';
import { contextLimit } from '../../../pricing/context-limit.ts';
import type { Pricer } from '../../../pricing/pricer.ts';
import type { Config } from '../../../store/config.ts';
import { foldThreshold } from '../../fold/index.ts';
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
  const { CLAUDE_CODE_AUTO_COMPACT_WINDOW: ownWindow, DISABLE_AUTO_COMPACT, DISABLE_COMPACT } = process.env;
  // A fold rides on the client's automatic compaction.
  if ([DISABLE_AUTO_COMPACT, DISABLE_COMPACT].some((value) => /^(?:1|true|yes|on)$/i.test(value ?? '')))
    return undefined;
  const hasOwnWindow = countOf(ownWindow) > 0;
  // A client that is new enough to run the module compacts a large window early.
  const summaryAt =
    folding && !hasOwnWindow ? clientSummarySize(window) : compactionWindow(window) - COMPACTION_RESERVE;
  const mark: ContextUse['mark'] =
    folding && config['fold.enabled']
      ? { kind: 'fold', tokens: foldThreshold(config, { limitTokens: limit, summaryAt, hasOwnWindow }) }
      : { kind: 'compact', tokens: summaryAt };
  return mark.tokens > 0 && mark.tokens < limit ? mark : undefined;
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
