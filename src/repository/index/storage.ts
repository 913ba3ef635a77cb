import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { sumBy } from '../../base/collections.ts';
import { VERSION } from '../../base/version.ts';
import { writeAtomic } from '../../store/files.ts';
import { FORMAT_VERSION } from '../../store/format.ts';
import { projectPath } from '../../store/paths.ts';
import type { Summary } from './entry.ts';

export interface Entry extends Summary {
  /** The file's stamp when it was read. */
  stamp: string;
}

type Row = [path: string, stamp: string, lines: number, chars: number, length: number, postings: number];

// The file: a SHA-1 of the rest, the number of postings, the postings, and a JSON table of the files.
const DIGEST_BYTES = 20;
const HEADER_BYTES = DIGEST_BYTES + 4;

/** The format is in the name, so this version never touches the index of a newer one. */
export function indexFile(root: string): string {
  return projectPath(root, `index-v${FORMAT_VERSION}.bin`);
}

/** Another release may split words differently, so its index fails the check as a damaged one does. */
function digestOf(bytes: Buffer): Buffer {
  return createHash('sha1').update(VERSION).update(bytes.subarray(DIGEST_BYTES)).digest();
}

function decode(bytes: Buffer): Map<string, Entry> {
  const all = new Uint32Array(
    bytes.buffer,
    bytes.byteOffset + HEADER_BYTES,
    bytes.readUInt32LE(DIGEST_BYTES),
  );
  const rows: Row[] = JSON.parse(bytes.toString('utf8', HEADER_BYTES + all.byteLength));
  let end = 0;
  return new Map(
    rows.map(([path, stamp, lines, chars, length, count]) => {
      end += count;
      return [path, { stamp, lines, chars, length, postings: all.subarray(end - count, end) }];
    }),
  );
}

/** The index is only a cache: one that is missing or damaged reads as empty. */
export function loadEntries(root: string): Map<string, Entry> {
  try {
    const bytes = readFileSync(indexFile(root));
    return digestOf(bytes).equals(bytes.subarray(0, DIGEST_BYTES)) ? decode(bytes) : new Map();
  } catch {
    return new Map();
  }
}

export function saveEntries(root: string, entries: Map<string, Entry>): void {
  const rows = Array.from(
    entries,
    ([path, { stamp, lines, chars, length, postings }]): Row => [
      path,
      stamp,
      lines,
      chars,
      length,
      postings.length,
    ],
  );
  const table = Buffer.from(JSON.stringify(rows));
  const count = sumBy(entries.values(), ({ postings }) => postings.length);
  const bytes = Buffer.alloc(HEADER_BYTES + 4 * count + table.length);
  const all = new Uint32Array(bytes.buffer, bytes.byteOffset + HEADER_BYTES, count);
  let start = 0;
  for (const { postings } of entries.values()) {
    all.set(postings, start);
    start += postings.length;
  }
  bytes.writeUInt32LE(count, DIGEST_BYTES);
  table.copy(bytes, HEADER_BYTES + all.byteLength);
  digestOf(bytes).copy(bytes);
  writeAtomic(indexFile(root), bytes);
}
