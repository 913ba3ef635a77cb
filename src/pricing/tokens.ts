import { claudeGeneration } from './model-id.ts';

/** Measured on tool results in real logs. The tokenizer changed with the 4.7 models. */
const CHARS_PER_TOKEN = { current: 2.3, older: 3.1 };

/** The logs do not give an image's size; the API scales large ones down to about this. */
export const IMAGE_TOKENS = 1500;

/** With no model named, a current Claude model is assumed. */
export function charsPerToken(model?: string): number {
  const current = model === undefined || (claudeGeneration(model) ?? 0) >= 4.7;
  return current ? CHARS_PER_TOKEN.current : CHARS_PER_TOKEN.older;
}

/** An estimate, to be shown with `~`. */
export function estimateTokens(chars: number, model?: string): number {
  return Math.ceil(chars / charsPerToken(model));
}
