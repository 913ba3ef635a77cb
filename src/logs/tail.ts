import { closeSync, openSync, readSync, statSync } from 'node:fs';

const FIRST_CHUNK_BYTES = 64 * 1024;

/** The size of a regular file; zero for anything else, since reading a pipe would block. */
export function fileSize(path: string): number {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? stats.size : 0;
}

/** When a file was last written; zero if there is none. */
export function changedAt(path = ''): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** The whole lines in the last `maxBytes` of a UTF-8 log, the newest first. Reads only as far as is taken. */
export function* linesFromEnd(path: string, maxBytes: number): Generator<Buffer> {
  let position = fileSize(path);
  if (position === 0) return;
  const floor = Math.max(0, position - maxBytes);
  const descriptor = openSync(path, 'r');
  try {
    let rest = Buffer.alloc(0);
    for (let size = FIRST_CHUNK_BYTES; position > floor; size *= 4) {
      const chunk = Buffer.alloc(Math.min(size, position - floor));
      position -= chunk.length;
      readSync(descriptor, chunk, 0, chunk.length, position);
      rest = rest.length > 0 ? Buffer.concat([chunk, rest]) : chunk;
      for (let at = rest.lastIndexOf(0x0a); at >= 0; at = rest.lastIndexOf(0x0a)) {
        if (at + 1 < rest.length) yield rest.subarray(at + 1);
        rest = rest.subarray(0, at);
      }
    }
    if (floor === 0 && rest.length > 0) yield rest;
  } finally {
    closeSync(descriptor);
  }
}
