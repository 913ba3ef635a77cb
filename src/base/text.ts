import { readFileSync, statSync } from 'node:fs';
import { isMissing, UserError } from './errors.ts';

export type Encoding = 'utf8' | 'utf16le' | 'utf16be';

/** The encoding that a file's first bytes show, and the length of its byte-order mark. */
export function detectEncoding(head: Uint8Array): { encoding: Encoding; bomBytes: number } {
  const [a, b, c, d] = head;
  if (a === 0xef && b === 0xbb && c === 0xbf) return { encoding: 'utf8', bomBytes: 3 };
  if (a === 0xff && b === 0xfe) return { encoding: 'utf16le', bomBytes: 2 };
  if (a === 0xfe && b === 0xff) return { encoding: 'utf16be', bomBytes: 2 };
  if (a && b === 0 && c && d === 0) return { encoding: 'utf16le', bomBytes: 0 };
  if (a === 0 && b && c === 0 && d) return { encoding: 'utf16be', bomBytes: 0 };
  return { encoding: 'utf8', bomBytes: 0 };
}

export function decodeAs(bytes: Buffer, encoding: Encoding): string {
  if (encoding !== 'utf16be') return bytes.toString(encoding);
  return Buffer.from(bytes.subarray(0, bytes.length & ~1))
    .swap16()
    .toString('utf16le');
}

/** A file's text without its byte-order mark, and with `\n` for CRLF. */
export function decodeText(bytes: Buffer): string {
  const { encoding, bomBytes } = detectEncoding(bytes);
  return decodeAs(bytes.subarray(bomBytes), encoding).replaceAll('\r\n', '\n');
}

/** Reads a file that a person may have saved. Gives undefined if there is none. */
export function readText(path: string, maxBytes: number): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    // A pipe or a device would block the read for ever.
    if (!stats.isFile()) throw new UserError(`${path} is not a regular file.`);
    if (stats.size > maxBytes) {
      throw new UserError(`${path} has ${stats.size} bytes; the limit is ${maxBytes}.`);
    }
    return decodeText(readFileSync(path));
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

/** Throws for text that was decoded from a legacy code page or UTF-32, which would be misread in silence. */
export function refuseUnknownEncoding(text: string, path: string, firstLine = 1): void {
  const at = Math.max(text.indexOf('\ufffd'), text.indexOf('\0'));
  if (at < 0) return;
  const line = firstLine + text.slice(0, at).split('\n').length - 1;
  throw new UserError(`Line ${line} of ${path} is neither UTF-8 nor UTF-16. Save the file as UTF-8.`);
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to remove
const UNPRINTABLE = /[\u0000-\u001f\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** One line that is safe on a terminal: control and direction characters become spaces. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, ' ');
}

/** One text below the other, where either may be missing. */
export const joinLines = (a = '', b = ''): string => (a && b ? `${a}\n${b}` : a || b);
