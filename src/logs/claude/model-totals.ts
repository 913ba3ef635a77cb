import { canonicalModel } from '../../pricing/model-id.ts';
import type { Usage } from '../../pricing/usage.ts';
import type { ModelTotal } from '../record.ts';

// Sums of counts by model, and the arithmetic that compares the client's totals with the log's responses.

export const COUNTS = [
  'inputTokens',
  'outputTokens',
  'cacheReadTokens',
  'cacheWriteTokens',
  'cacheWrite1hTokens',
  'webSearches',
] as const;

export type Counts = Record<(typeof COUNTS)[number], number>;
/** By canonical name, since the client keeps its totals under the id asked for, as in `claude-opus-5[1m]`. */
export type ByModel = Map<string, Counts>;

const noCounts = (): Counts => Object.fromEntries(COUNTS.map((name) => [name, 0])) as Counts;

export function addCounts(sums: ByModel, model: string, counts: Partial<Counts>, sign: 1 | -1 = 1): void {
  const sum = sums.get(model) ?? noCounts();
  for (const name of COUNTS) sum[name] += sign * (counts[name] ?? 0);
  sums.set(model, sum);
}

export function byModel(totals: ModelTotal[]): ByModel {
  const sums: ByModel = new Map();
  for (const total of totals) addCounts(sums, canonicalModel(total.model), total);
  return sums;
}

export function minus(sums: ByModel, others: ByModel | undefined): ByModel {
  const rest: ByModel = new Map([...sums].map(([model, counts]) => [model, { ...counts }]));
  for (const [model, counts] of others ?? []) addCounts(rest, model, counts, -1);
  return rest;
}

export function tokensIn(counts: Omit<Counts, 'webSearches'>): number {
  return counts.inputTokens + counts.outputTokens + counts.cacheReadTokens + counts.cacheWriteTokens;
}

/** No count is below zero. The split of cache writes is left out, since not every client keeps it. */
export function isPossible(sums: ByModel): boolean {
  return [...sums.values()].every((counts) =>
    COUNTS.every((name) => name === 'cacheWrite1hTokens' || counts[name] >= 0),
  );
}

/**
 * Under which of the client's totals a call was counted. A gateway may answer under a name that the client never
 * asked for: such a call is taken for the busiest model's, or it would be counted under both names.
 */
export function totalFinder(totals: ByModel): (call: Usage) => string {
  const [busiest = ''] = [...totals].sort((a, b) => tokensIn(b[1]) - tokensIn(a[1])).map(([model]) => model);
  const known = new Map<string, string>();
  return ({ model, requestedModel = model }) => {
    const key = `${requestedModel} ${model}`;
    const name = known.get(key) ?? [requestedModel, model].map(canonicalModel).find((one) => totals.has(one));
    known.set(key, name ?? busiest);
    return name ?? busiest;
  };
}

export function loggedSums(calls: Usage[], totalOf: (call: Usage) => string): ByModel {
  const sums: ByModel = new Map();
  for (const call of calls) {
    addCounts(sums, totalOf(call), call);
    for (const extra of call.extras ?? []) addCounts(sums, totalOf(extra), extra);
  }
  return sums;
}
