import { sumBy } from '../../base/collections.ts';
import { countOf, type JsonObject, objectOf } from '../../base/json.ts';
import type { Tokens } from '../../pricing/usage.ts';
import { splitInput } from '../fields.ts';
import type { RequestRecord } from '../record.ts';

// A shutdown logs each model's totals, which is the only input that older versions record. Depending on the
// version, they go on from the last shutdown, or start again at a resume or at a compaction.

const BUCKETS = ['inputTokens', 'outputTokens', 'cacheReadTokens', 'cacheWriteTokens'] as const;

export interface ModelTotals extends Tokens {
  requests: number;
}

export function tokensOf(usage: JsonObject): Tokens {
  const [input = 0, output = 0, cacheRead, cacheWrite] = BUCKETS.map((field) => countOf(usage[field]));
  return splitInput(input, output, cacheRead, cacheWrite);
}

export function totalsByModel(metrics: JsonObject): Map<string, ModelTotals> {
  return new Map(
    Object.entries(metrics).map(([model, metric]) => {
      const { usage, requests } = objectOf(metric);
      return [model, { ...tokensOf(objectOf(usage)), requests: countOf(objectOf(requests).count) }];
    }),
  );
}

function byBucket(count: (name: (typeof BUCKETS)[number]) => number): Tokens {
  const tokens = splitInput(0, 0);
  for (const name of BUCKETS) tokens[name] = count(name);
  return tokens;
}

export const sumOf = (parts: Tokens[]): Tokens => byBucket((name) => sumBy(parts, (part) => part[name]));

export const atMost = (tokens: Tokens, limit: Tokens): Tokens =>
  byBucket((name) => Math.min(tokens[name], limit[name]));

export function without(total: Tokens, parts: Tokens[]): Tokens {
  const sum = sumOf(parts);
  return byBucket((name) => Math.max(0, total[name] - sum[name]));
}

/** What a shutdown's totals hold: the calls from index `from` on, and the totals before them if they go on. */
export interface Coverage {
  goesOn: boolean;
  from: number;
}

const reportedOutput = (call: RequestRecord): number => (call.estimated ? 0 : call.outputTokens);

/**
 * The one of `candidates`, the likeliest first, that explains the number of requests in the totals, or else
 * their output. Totals can hold calls that left no message, so a candidate may fall short, but should not exceed.
 */
export function coverageOf(
  totals: Map<string, ModelTotals>,
  earlier: Map<string, ModelTotals>,
  calls: RequestRecord[],
  candidates: Coverage[],
): Coverage {
  const now = [...totals.values()];
  const before = [...totals.keys()].flatMap((model) => earlier.get(model) ?? []);
  const hasFallen = [...totals].some(([model, total]) =>
    BUCKETS.some((name) => total[name] < (earlier.get(model)?.[name] ?? 0)),
  );
  const hasCounts = [...now, ...before].every(({ requests }) => requests > 0);
  const hasOutputs = calls.every(({ estimated }) => !estimated);
  const measure = ({ requests, outputTokens }: ModelTotals): number => (hasCounts ? requests : outputTokens);

  function misfit({ goesOn, from }: Coverage): number {
    if (!hasCounts && !hasOutputs) return 0;
    const own = hasCounts ? calls.length - from : sumBy(calls.slice(from), reportedOutput);
    const unexplained = sumBy(now, measure) - (goesOn ? sumBy(before, measure) : 0) - own;
    return unexplained < 0 ? sumBy(now, measure) - unexplained : unexplained;
  }
  const possible = candidates.filter(({ goesOn }) => !goesOn || !hasFallen);
  return possible.sort((a, b) => misfit(a) - misfit(b))[0] ?? { goesOn: false, from: 0 };
}

/** Gives each message an even part of the input, and the last the output that no message has reported. */
export function shareOut(messages: RequestRecord[], total: Tokens): void {
  for (const [index, message] of messages.entries()) {
    const isLast = index === messages.length - 1;
    const part = (count: number): number =>
      Math.floor(count / messages.length) + (isLast ? count % messages.length : 0);
    Object.assign(message, {
      inputTokens: part(total.inputTokens),
      cacheReadTokens: part(total.cacheReadTokens),
      cacheWriteTokens: part(total.cacheWriteTokens),
      outputTokens: reportedOutput(message) + (isLast ? total.outputTokens : 0),
      estimated: undefined,
    });
  }
}
