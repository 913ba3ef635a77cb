import { sumBy } from '../base/collections.ts';
import type { RequestRecord } from '../logs/record.ts';
import type { Thread } from '../logs/thread.ts';
import type { Pricer } from '../pricing/pricer.ts';
import { contextTokens } from '../pricing/usage.ts';
import { type Held, itemsOf } from './history.ts';
import type { Item } from './items.ts';

/** The cache holds the start of a context, so the oldest tokens pay its rate and the newest pay the rest. */
function charge(context: Held[], output: Item[], request: RequestRecord, pricer: Pricer): number {
  const size = contextTokens(request);
  const rates = pricer.rates(request, size);
  if (!rates) return 0;
  const inputUsd = pricer.cost({ ...request, outputTokens: 0, webSearches: 0, extras: [] }) ?? 0;
  const cached = Math.min(request.cacheReadTokens, size);
  const cachedPrice = cached < size ? rates.cacheRead / 1e6 : inputUsd / (size || 1);
  const freshPrice = (inputUsd - cached * cachedPrice) / (size - cached || 1);
  let left = cached;
  for (const { item, tokens } of context) {
    const hit = Math.min(tokens, left);
    left -= hit;
    item.costUsd += hit * cachedPrice + (tokens - hit) * freshPrice;
  }
  const outputUsd = (request.outputTokens * rates.output) / 1e6;
  const written = sumBy(output, ({ tokens }) => tokens) || 1;
  for (const item of output) item.costUsd += (outputUsd * item.tokens) / written;
  return (size > 0 ? inputUsd : 0) + outputUsd;
}

/**
 * Everything that entered a conversation, with its carried cost. `billed` gives the record to charge for a
 * response, or undefined to leave it out; the items' costs add up to the cost of those records.
 */
export function attribute(
  thread: Thread,
  billed: (request: RequestRecord) => RequestRecord | undefined,
  pricer: Pricer,
): Item[] {
  return itemsOf(thread, billed, (context, output, request) => {
    return (pricer.cost(request) ?? 0) - charge(context, output, request, pricer);
  });
}
