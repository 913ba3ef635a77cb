import { sumBy } from '../../base/collections.ts';
import type { RequestRecord } from '../../logs/record.ts';
import type { Pricer } from '../../pricing/pricer.ts';

/** A request's claim on a window's points: its cost in US dollars, or a stand-in for that. */
export type Weigh = (request: RequestRecord) => number;

/** Tokens, counted as they are usually priced against fresh input. */
function sizeOf({ inputTokens, outputTokens, cacheReadTokens, cacheWriteTokens }: RequestRecord): number {
  return inputTokens + 5 * outputTokens + 0.1 * cacheReadTokens + 1.25 * cacheWriteTokens;
}

/** A model with no known price uses the limit all the same, so it is weighed like the priced ones around it. */
export function weigher(requests: RequestRecord[], pricer: Pricer): Weigh {
  const costs = new Map(requests.map((request) => [request, pricer.cost(request)]));
  const priced = requests.filter((request) => costs.get(request) !== undefined);
  const perToken = sumBy(priced, (request) => costs.get(request) ?? 0) / sumBy(priced, sizeOf) || 1e-6;
  return (request) => costs.get(request) ?? sizeOf(request) * perToken;
}
