import { sumBy } from '../../base/collections.ts';
import { countOf, type JsonObject } from '../../base/json.ts';
import { splitInput } from '../fields.ts';
import type { RequestRecord } from '../record.ts';

const FIELDS = ['inputTokens', 'outputTokens', 'cacheReadTokens', 'cacheWriteTokens'] as const;

/** What a model's totals at a shutdown add to those at the one before. Lower totals have started again. */
export function growthOf(totals: JsonObject, before: JsonObject = {}): number[] {
  const growth = FIELDS.map((field) => countOf(totals[field]) - countOf(before[field]));
  return growth.some((count) => count < 0) ? FIELDS.map((field) => countOf(totals[field])) : growth;
}

/** Gives each message an even part of the input, and the last any output that no message has reported. */
export function shareOut(messages: RequestRecord[], growth: number[]): RequestRecord[] {
  const [input = 0, output = 0, cacheRead, cacheWrite] = growth;
  const total = splitInput(input, output, cacheRead, cacheWrite);
  const reported = (message: RequestRecord): number => (message.estimated ? 0 : message.outputTokens);
  const unreported = Math.max(0, output - sumBy(messages, reported));
  return messages.map((message, index) => {
    const isLast = index === messages.length - 1;
    const part = (count: number): number =>
      Math.floor(count / messages.length) + (isLast ? count % messages.length : 0);
    return {
      ...message,
      estimated: undefined,
      inputTokens: part(total.inputTokens),
      cacheReadTokens: part(total.cacheReadTokens),
      cacheWriteTokens: part(total.cacheWriteTokens),
      outputTokens: reported(message) + (isLast ? unreported : 0),
    };
  });
}
