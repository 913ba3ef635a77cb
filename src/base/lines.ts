import { closeSync, openSync, readSync } from 'node:fs';
import { decodeAs, detectEncoding, type Encoding } from './text.ts';

const CHUNK_BYTES = 256 * 1024;
/** Longer lines are passed over, so that memory stays bounded. Real ones reach a few megabytes, with images. */
export const MAX_LINE_BYTES: number = 64 * 1024 * 1024;

const NEWLINE: Record<Encoding, Buffer> = {
  utf8: Buffer.from([0x0a]),
  utf16le: Buffer.from([0x0a, 0]),
  utf16be: Buffer.from([0, 0x0a]),
};

/** One line of a file. Its bytes are valid only until the next line is taken. */
export class Line {
  constructor(
    /** UTF-8, whatever the file's encoding; empty for a line that is too long. */
    readonly bytes: Buffer,
    /** Byte offsets in the file: of the line, and of what follows its newline. */
    readonly start: number,
    readonly end: number,
    /** False for a last line with no newline, which may still be being written. */
    readonly terminated: boolean,
    readonly tooLong: boolean,
  ) {}

  text(): string {
    return this.bytes.toString();
  }
}

/** Kept from one file to the next: touching fresh memory is a large part of a scan over many logs. */
let spareChunk: Buffer | undefined;

function findNewline(buffer: Buffer, from: number, encoding: Encoding): number {
  if (encoding === 'utf8') return buffer.indexOf(0x0a, from);
  let index = buffer.indexOf(NEWLINE[encoding], from);
  while (index > 0 && index % 2 === 1) index = buffer.indexOf(NEWLINE[encoding], index + 1);
  return index;
}

/** Cuts a stream that begins at byte `from` into lines. `fill` puts its next bytes in a buffer, and says how many. */
export function* splitLines(
  fill: (into: Buffer, position: number) => number,
  encoding: Encoding,
  from: number,
): Generator<Line> {
  const chunk = spareChunk ?? Buffer.allocUnsafe(CHUNK_BYTES);
  spareChunk = undefined;
  try {
    let start = from;
    let bufferOffset = start;
    let buffer = chunk;
    let filled = 0;

    const line = (bytes: Buffer, end: number, terminated: boolean): Line => {
      if (start < bufferOffset) return new Line(Buffer.alloc(0), start, end, terminated, true);
      const utf8 = encoding === 'utf8' ? bytes : Buffer.from(decodeAs(bytes, encoding));
      return new Line(utf8, start, end, terminated, false);
    };

    for (;;) {
      const read = fill(buffer.subarray(filled), bufferOffset + filled);
      if (read === 0) break;
      filled += read;
      const view = buffer.subarray(0, filled);
      let taken = 0;
      for (let at = findNewline(view, 0, encoding); at >= 0; at = findNewline(view, taken, encoding)) {
        const bytes = view.subarray(taken, at);
        taken = at + NEWLINE[encoding].length;
        yield line(bytes, bufferOffset + taken, true);
        start = bufferOffset + taken;
      }
      if (filled - taken >= MAX_LINE_BYTES) taken = filled;
      const full = filled - taken === buffer.length;
      const next = full ? Buffer.allocUnsafe(Math.min(buffer.length * 2, MAX_LINE_BYTES)) : buffer;
      buffer.copy(next, 0, taken, filled);
      buffer = next;
      bufferOffset += taken;
      filled -= taken;
    }
    if (bufferOffset + filled > start) yield line(buffer.subarray(0, filled), bufferOffset + filled, false);
  } finally {
    spareChunk = chunk;
  }
}

/** Streams a file of any size from byte `from`, which is zero or the `start` or `end` of an earlier line. */
export function* readLines(path: string, from = 0): Generator<Line> {
  const descriptor = openSync(path, 'r');
  try {
    const fill = (into: Buffer, position: number): number =>
      readSync(descriptor, into, 0, into.length, position);
    const head = Buffer.alloc(4);
    const { encoding, bomBytes } = detectEncoding(head.subarray(0, fill(head, 0)));
    yield* splitLines(fill, encoding, Math.max(from, bomBytes));
  } finally {
    closeSync(descriptor);
  }
}
