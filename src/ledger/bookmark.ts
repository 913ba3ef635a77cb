import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { createSha256 } from '../base/sha256.ts';
import type { Agent } from '../logs/record.ts';

/** How far a log has been read. */
export interface Bookmark {
  file: string;
  /** Changes whenever the file does. */
  stamp: string;
  /** Absent for a file that is no agent's log. */
  agent?: Agent;
  badLines: number;
  /** Of the readers that read it. */
  readerVersion?: number;
  /** Where reading can go on, if the bytes before `offset` still have this digest. */
  resume?: { offset: number; digest: string };
}

/** A smaller log is read again from its start, which spares hashing every log on the first run. */
export const MIN_RESUME_BYTES: number = 4 * 1024 * 1024;
const CHUNK_BYTES = 1024 * 1024;

/** The change time is part of it because a rewrite can keep both the size and the modification time. */
function stateOf(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats ? `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : '';
}

export function stampOf(file: string): string {
  // New rows of a database are in its write-ahead log alone.
  return /\.jsonl?$/.test(file) ? stateOf(file) : `${stateOf(file)}+${stateOf(`${file}-wal`)}`;
}

export function hasShrunk({ file, stamp }: Bookmark): boolean {
  return Number.parseInt(stateOf(file), 10) < Number.parseInt(stamp, 10);
}

export function digestOf(file: string, length: number): string {
  const hash = createSha256();
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  const descriptor = openSync(file, 'r');
  try {
    for (let left = length, read = 1; left > 0 && read > 0; left -= read) {
      read = readSync(descriptor, chunk, 0, Math.min(left, CHUNK_BYTES), null);
      hash.update(chunk.subarray(0, read));
    }
  } finally {
    closeSync(descriptor);
  }
  return hash.digest('base64');
}
