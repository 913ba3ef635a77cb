import type { JsonObject } from '../../base/json.ts';
import { fileSize } from '../../logs/tail.ts';
import { requestedRange, textOnDisk } from '../read-cache/index.ts';

// The client cuts a Read short at about 25,000 tokens, and may refuse a larger file than this outright.
const MAX_READ_CHARS = 55_000;
const MAX_READ_BYTES = 256 * 1024;

/** A low estimate of the text that a Read would deliver: none where the client might have refused it. */
export function deliverableChars(path: string, input: JsonObject): number {
  const range = requestedRange(input);
  const size = fileSize(path);
  if (!range || size === 0 || size > MAX_READ_BYTES) return 0;
  const text = textOnDisk(path, range);
  return text.includes('\0') ? 0 : Math.min(text.length, MAX_READ_CHARS);
}
