import { countOf, isObject, type JsonObject } from '../../base/json.ts';

export type Counts = [input: number, output: number, cacheRead: number, cacheWrite: number];

export const NOTHING: Counts = [0, 0, 0, 0];

export function countsOf(usage: JsonObject): Counts {
  return [
    countOf(usage.input_tokens),
    countOf(usage.output_tokens),
    countOf(usage.cached_input_tokens ?? usage.cache_read_input_tokens),
    countOf(usage.cache_write_input_tokens),
  ];
}

/** What one `token_count` event adds, and the running sum after it. */
export function advance(before: Counts, info: JsonObject): { spent: Counts; sum: Counts } {
  const last = isObject(info.last_token_usage) ? countsOf(info.last_token_usage) : undefined;
  const shifted = (counts: Counts, sign: number): Counts =>
    counts.map((count, index) => Math.max(0, count + sign * (before[index] ?? 0))) as Counts;
  if (!isObject(info.total_token_usage)) return { spent: last ?? NOTHING, sum: shifted(last ?? NOTHING, 1) };
  const sum = countsOf(info.total_token_usage);
  if (sum.join() === before.join()) return { spent: NOTHING, sum };
  const restarted = sum[0] < before[0] || sum[1] < before[1];
  return { spent: last ?? (restarted ? sum : shifted(sum, -1)), sum };
}
