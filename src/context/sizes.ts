import type { JsonObject } from '../base/json.ts';
import { claudeGeneration } from '../pricing/model-id.ts';
import { estimateTokens, IMAGE_TOKENS } from '../pricing/tokens.ts';

/** What the parts of a context weigh before a request has measured them. Nothing here needs Node. */

/** How far a size worked out from a text's length can be off. */
export const MAX_STRETCH = 1.5;

/** What cco's lines in the client's lists of skills and agents add to a request. A test holds the real client to these. */
export const OWN_LISTING_CHARS = { main: 192, subagent: 120 };

/** What the model is taken to fetch again after a cut of any kind. Measured after real summaries. */
export const REFETCH = { requests: 1, tokens: 10_000 };

export function textTokens(chars: number, images: number, model?: string): number {
  return estimateTokens(chars, model) + images * IMAGE_TOKENS;
}

/** A call's name and input, without its result. */
export function callTokens({ name, input }: { name: string; input: JsonObject }, model?: string): number {
  return estimateTokens(name.length + JSON.stringify(input).length, model);
}

/** Before this generation, models think only when a turn begins with thinking, and drop that of earlier turns. */
export function thinksFreely(model = ''): boolean {
  return (claudeGeneration(model) ?? 0) >= 4.6;
}

/** What the client's summary leaves in real logs: its text, and what the client restores. */
export const SUMMARY_TOKENS = 10_000;
