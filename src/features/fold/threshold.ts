import type { Config } from '../../store/config.ts';
import { budgetFoldTokens } from './policy.ts';
import { foldSettings } from './settings.ts';

interface Client {
  /** The user's budget, or else the window. */
  limitTokens: number;
  /** Where the client would compact by itself. cco then folds in place of its summary. */
  summaryAt: number;
  /** The user has set the client's compaction window. Sizes that are only cco's defaults give way to that. */
  hasOwnWindow: boolean;
}

/** The size at which the next fold is due, for the views that count towards it. */
export function foldThreshold(
  config: Pick<Config, 'fold.atTokens' | 'budget.auto' | 'budget.tokens'>,
  { limitTokens, summaryAt, hasOwnWindow }: Client,
): number {
  const atTokens = config['fold.atTokens'];
  const sizes = [
    hasOwnWindow && atTokens === foldSettings['fold.atTokens'].default ? undefined : atTokens,
    hasOwnWindow && config['budget.tokens'] === 0 ? undefined : budgetFoldTokens(config, limitTokens),
  ];
  return Math.min(summaryAt, ...sizes.flatMap((size) => size ?? []));
}
