import { closeSync, openSync, readSync } from 'node:fs';
import { Decompress } from 'fzstd';
import { type Line, readLines, splitLines } from '../base/lines.ts';

const MAGIC = Buffer.from([0x28, 0xb5, 0x2f, 0xfd]);
/** Small, because all that one piece holds is in memory at once. */
const PIECE_BYTES = 8 * 1024;

export function isCompressed(head: Buffer): boolean {
  return MAGIC.equals(head.subarray(0, MAGIC.length));
}

/** Gives a function that fills a buffer with the next bytes of a file's content, and returns how many. */
function decompressor(descriptor: number): (into: Buffer) => number {
  const ready: Uint8Array[] = [];
  const stream = new Decompress((bytes) => bytes.length > 0 && ready.push(bytes));
  let hasEnded = false;
  return (into) => {
    while (ready.length === 0 && !hasEnded) {
      // The decoder keeps the pieces that it is given, so each is a new one.
      const piece = new Uint8Array(PIECE_BYTES);
      const read = readSync(descriptor, piece);
      hasEnded = read === 0;
      try {
        stream.push(piece.subarray(0, read), hasEnded);
      } catch {
        throw new Error('the compressed file is damaged or cut short');
      }
    }
    const next = ready.shift();
    if (!next) return 0;
    if (next.length > into.length) ready.unshift(next.subarray(into.length));
    into.set(next.subarray(0, into.length));
    return Math.min(next.length, into.length);
  };
}

/** The lines of a file that is plain or compressed with Zstandard. Offsets are those of the plain text. */
export function* plainLines(file: string): Generator<Line> {
  const descriptor = openSync(file, 'r');
  try {
    const head = Buffer.alloc(MAGIC.length);
    readSync(descriptor, head, 0, head.length, 0);
    yield* isCompressed(head) ? splitLines(decompressor(descriptor), 'utf8', 0) : readLines(file);
  } finally {
    closeSync(descriptor);
  }
}
