import { readFileSync, statSync } from 'node:fs';
import { countOf, type JsonObject, objectOf } from '../../base/json.ts';
import { decodeText } from '../../base/text.ts';
import type { ReadText } from './decide.ts';

/** A larger file is never withheld: comparing it would hold up the Read. */
const MAX_FILE_BYTES = 4 * 1024 * 1024;

export interface LineRange {
  startLine: number;
  /** Absent for all the rest. */
  limit?: number;
}

/**
 * 64 bits, taken four bytes at a time, which is quicker than loading `node:crypto`. It backs up the file's
 * stamp, and has no attacker to resist: a wrong match costs one repeated Read.
 */
function digestOf(text: string): string {
  const bytes = Buffer.alloc((Buffer.byteLength(text) + 3) & ~3);
  bytes.write(text);
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const { imul } = Math;
  let low = 0x2545f491;
  let high = 0x6c078965;
  for (let index = 0; index < words.length; index++) {
    low = imul(low ^ (words[index] as number), 0x5bd1e995);
    low ^= low >>> 15;
    high = imul(high + low, 0x01000193);
  }
  return `${(high >>> 0).toString(16)}-${(low >>> 0).toString(16)}`;
}

/** A final newline ends the last line, and does not start another. */
export function describeText(text: string, startLine: number): ReadText {
  const body = text.replaceAll('\r\n', '\n').replace(/\n$/, '');
  return { startLine, lines: body.split('\n').length, chars: body.length, digest: digestOf(body) };
}

/** Changes whenever the file is written, touched or replaced, even if its mtime is put back. */
export function fileStamp(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size > MAX_FILE_BYTES) return undefined;
  return [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join(':');
}

/** Undefined for a Read that asks for anything but lines, such as the pages of a PDF. */
export function requestedRange({
  file_path: _path,
  offset,
  limit,
  ...others
}: JsonObject): LineRange | undefined {
  if (Object.values(others).some(Boolean) || Number(offset ?? 0) !== countOf(offset)) return undefined;
  return { startLine: countOf(offset) || 1, limit: countOf(limit) || undefined };
}

/** What a Read of these lines would deliver now, if nothing cut it short. */
export function textOnDisk(path: string, { startLine, limit }: LineRange): string {
  const lines = decodeText(readFileSync(path)).split('\n');
  return lines.slice(startLine - 1, limit && startLine - 1 + limit).join('\n');
}

/** The text in a Read's result. Images, PDFs, notebooks and the client's own stubs have none. */
export function deliveredText(response: unknown): { content: string; startLine: number } | undefined {
  const { type, file } = objectOf(response);
  const { content, startLine } = objectOf(file);
  if (type !== 'text' || typeof content !== 'string') return undefined;
  return { content, startLine: countOf(startLine) || 1 };
}
