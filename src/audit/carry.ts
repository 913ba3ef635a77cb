import type { RequestRecord } from '../logs/record.ts';
import type { Thread } from '../logs/thread.ts';
import type { Pricer } from '../pricing/pricer.ts';
import { contextTokens } from '../pricing/usage.ts';

/** The cost of tokens that enter after a step: a write, then a read on each request until a compaction. */
export function carrierOf(
  { steps }: Thread,
  isOwn: (request: RequestRecord) => boolean,
  pricer: Pricer,
): (stepIndex: number, tokens: number) => number {
  const perMillionFrom = new Float64Array(steps.length + 1);
  let [reads, whole] = [0, 0];
  for (const [index, step] of [...steps.entries()].reverse()) {
    if (step.kind === 'compaction') [reads, whole] = [0, 0];
    if (step.kind === 'response') {
      const { request } = step;
      const rates = isOwn(request) ? pricer.rates(request, contextTokens(request)) : undefined;
      whole = reads + (rates?.[request.cacheWrite1hTokens > 0 ? 'cacheWrite1h' : 'cacheWrite'] ?? 0);
      reads += rates?.cacheRead ?? 0;
    }
    perMillionFrom[index] = whole;
  }
  return (stepIndex, tokens) => (tokens * (perMillionFrom[stepIndex + 1] ?? 0)) / 1e6;
}
