/** The assumptions of a rerun. docs/benchmarks.md gives their reasons. */

/** Raise it when a change to the benchmark makes kept results incomparable. */
export const METHOD_VERSION = 1;
export const MODEL = 'claude-opus-5-5';
export const CHARS_PER_TOKEN = 2.6;
export const SUMMARY_TOKENS = 5000;
/** What the model is taken to read again after a cut, in one more request. */
export const REREAD_TOKENS = 9000;

export type Lifetime = '5m' | '1h';

export function tokensIn(text: string): number {
  return Math.ceil(text.length / CHARS_PER_TOKEN);
}

/** Text of this size, made of one repeated unit. */
export function filler(unit: string, tokens: number): string {
  return ''.padEnd(Math.round(tokens * CHARS_PER_TOKEN), unit);
}
