import { sumBy } from '../../base/collections.ts';
import type { Rates } from '../../pricing/table.ts';
import type { Config } from '../../store/config.ts';
import type { FoldEvent } from '../../store/session-events.ts';
import { type ContextCall, callTokens, chooseItems, lineTokens } from './policy-items.ts';

export type FoldTrigger = FoldEvent['trigger'];
export type FoldSettings = Pick<
  Config,
  'fold.enabled' | 'fold.atTokens' | 'fold.onExpiry' | 'fold.keepTokens'
>;

export interface FoldContext {
  /** Oldest first. */
  calls: ContextCall[];
  /** The size of the next request if nothing leaves. */
  contextTokens: number;
  /** Thinking that a fold drops, since none may follow a changed prefix. */
  thinkingTokens: number;
  model?: string;
  /** Absent for a model with no known price. */
  rates?: Rates;
  /** The cache is written for an hour, at the higher price. */
  longCache: boolean;
  cacheExpired: boolean;
}

export interface FoldPlan {
  /** `small`: too little would leave. `costly`: the rewrite would take too many requests to earn back. */
  verdict: 'fold' | 'small' | 'costly';
  /** The calls that leave, oldest first. */
  items: ContextCall[];
  /** An estimate. */
  afterTokens: number;
  /** Requests until the fold has paid for itself; 0 if it does so at once. */
  breakEvenRequests: number;
}

/** What every fold is assumed to cost in getting back things that left. */
export const REFETCH = { requests: 3, tokens: 15_000 };

/** Below this size an expired cache is cheap to write again. */
const MIN_EXPIRED_TOKENS = 60_000;
/** An automatic fold is a big step or none. */
const MIN_GAIN = { tokens: 30_000, share: 0.25 };
/** How many more requests a conversation that has grown this large can be expected to make. */
const HORIZON_REQUESTS = 30;
/** In real logs about one request in a hundred misses the cache, and writes the whole context again. */
const MISS_RATE = 0.01;
/** Only the ratios matter, and these are the usual ones. */
const USUAL_RATES = { cacheRead: 0.1, cacheWrite: 1.25, cacheWrite1h: 2 };

/** Whether a fold is worth planning. It needs no messages, so it can be asked at every step. */
export function foldDue(
  state: Pick<FoldContext, 'contextTokens' | 'cacheExpired'> & { budgetTokens?: number },
  settings: FoldSettings,
): Exclude<FoldTrigger, 'manual'> | undefined {
  const { contextTokens, cacheExpired, budgetTokens = Number.POSITIVE_INFINITY } = state;
  if (!settings['fold.enabled']) return undefined;
  if (settings['fold.onExpiry'] && cacheExpired && contextTokens >= MIN_EXPIRED_TOKENS) return 'expired';
  if (contextTokens >= budgetTokens) return 'budget';
  return contextTokens >= settings['fold.atTokens'] ? 'size' : undefined;
}

function breakEven(context: FoldContext, afterTokens: number): number {
  const rates = context.rates ?? USUAL_RATES;
  const write = context.longCache ? rates.cacheWrite1h : rates.cacheWrite;
  const unfolded = context.contextTokens * (context.cacheExpired ? write : rates.cacheRead);
  const folded = (afterTokens + REFETCH.tokens) * write + REFETCH.requests * afterTokens * rates.cacheRead;
  if (folded <= unfolded) return 0;
  const carrying = rates.cacheRead + MISS_RATE * write;
  const savedEach = (context.contextTokens - afterTokens - REFETCH.tokens) * carrying;
  return savedEach > 0 ? Math.ceil((folded - unfolded) / savedEach) : Number.POSITIVE_INFINITY;
}

/** What would leave, and whether to go ahead. A budget asks for room, not money; a person needs no reason. */
export function planFold(trigger: FoldTrigger, context: FoldContext, settings: FoldSettings): FoldPlan {
  const items = chooseItems(context.calls, settings['fold.keepTokens'], context.model);
  const gain = (call: ContextCall): number =>
    callTokens(call, context.model) - lineTokens(call, context.model);
  const freed = sumBy(items, gain) + context.thinkingTokens;
  const afterTokens = Math.max(0, context.contextTokens - freed);
  const plan = { items, afterTokens, breakEvenRequests: breakEven(context, afterTokens) };
  if (items.length === 0) return { ...plan, verdict: 'small' };
  if (trigger === 'manual') return { ...plan, verdict: 'fold' };
  if (freed < context.contextTokens * MIN_GAIN.share) return { ...plan, verdict: 'small' };
  if (trigger === 'budget') return { ...plan, verdict: 'fold' };
  if (freed < MIN_GAIN.tokens) return { ...plan, verdict: 'small' };
  return { ...plan, verdict: plan.breakEvenRequests <= HORIZON_REQUESTS ? 'fold' : 'costly' };
}

export const BUDGET_FOLD_PERCENT = 80;

/** With `budget.auto`, the size at which a context budget asks for a fold. */
export function budgetFoldTokens(
  config: Pick<Config, 'budget.auto'>,
  limitTokens: number,
): number | undefined {
  return config['budget.auto'] ? Math.round((limitTokens * BUDGET_FOLD_PERCENT) / 100) : undefined;
}
