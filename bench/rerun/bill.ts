import { PRICE_TABLE } from '../../src/pricing/table.ts';
import { contextTokens, type Tokens } from '../../src/pricing/usage.ts';
import { MODEL, REREAD_TOKENS } from './method.ts';
import type { Billed } from './player.ts';

/** Straight from the table, so that a fault in cco's own pricing cannot hide on both sides of a comparison. */
function costOf(tokens: Partial<Tokens>): number {
  const rates = PRICE_TABLE.models[MODEL]?.periods.at(-1)?.rates;
  if (!rates) throw new Error(`The price table has no ${MODEL}.`);
  const { inputTokens = 0, outputTokens = 0, cacheReadTokens = 0 } = tokens;
  const { cacheWriteTokens = 0, cacheWrite1hTokens = 0 } = tokens;
  const perMillion =
    inputTokens * rates.input +
    outputTokens * rates.output +
    cacheReadTokens * rates.cacheRead +
    (cacheWriteTokens - cacheWrite1hTokens) * rates.cacheWrite +
    cacheWrite1hTokens * rates.cacheWrite1h;
  return perMillion / 1e6;
}

export function billOf(billed: Billed[]): number {
  return billed.reduce((sum, request) => sum + costOf(request), 0);
}

/** The part of a bill that is the charge for cuts: a request each, and the text read again for as long as it is carried. */
export function chargeIn(billed: Billed[]): number {
  let [usd, endOfReread] = [0, 0];
  for (const request of billed) {
    if (request.kind === 'reread') {
      usd += costOf({ cacheReadTokens: contextTokens(request), outputTokens: request.outputTokens });
      endOfReread = contextTokens(request) + REREAD_TOKENS;
    } else if (endOfReread > 0 && request.kind !== 'side') {
      const cacheWrite1hTokens = request.cacheWrite1hTokens > 0 ? REREAD_TOKENS : 0;
      const written = { cacheWriteTokens: REREAD_TOKENS, cacheWrite1hTokens };
      usd += costOf(request.cacheReadTokens >= endOfReread ? { cacheReadTokens: REREAD_TOKENS } : written);
    }
  }
  return usd;
}
