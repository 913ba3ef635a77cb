import { readSync } from 'node:fs';

const HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;
const MAGIC = 0x377f0682;

type Checksum = [number, number];

function checksum(bytes: Buffer, [first, second]: Checksum, littleEndian: boolean): Checksum {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length; at += 8) {
    first = (first + view.getUint32(at, littleEndian) + second) >>> 0;
    second = (second + view.getUint32(at + 4, littleEndian) + first) >>> 0;
  }
  return [first, second];
}

/** Where the write-ahead log has the newest committed version of each page that it holds. */
export function committedPages(descriptor: number, pageBytes: number): Map<number, number> {
  const pages = new Map<number, number>();
  const header = Buffer.alloc(HEADER_BYTES);
  readSync(descriptor, header, 0, HEADER_BYTES, 0);
  if ((header.readUInt32BE(0) & ~1) !== MAGIC || header.readUInt32BE(8) !== pageBytes) return pages;

  const littleEndian = header.readUInt32BE(0) === MAGIC;
  const salt = header.subarray(16, 24);
  const frame = Buffer.alloc(FRAME_HEADER_BYTES + pageBytes);
  const pending = new Map<number, number>();
  let sum = checksum(header.subarray(0, 24), [0, 0], littleEndian);
  for (
    let at = HEADER_BYTES;
    readSync(descriptor, frame, 0, frame.length, at) === frame.length;
    at += frame.length
  ) {
    sum = checksum(frame.subarray(0, 8), sum, littleEndian);
    sum = checksum(frame.subarray(FRAME_HEADER_BYTES), sum, littleEndian);
    const intact = sum[0] === frame.readUInt32BE(16) && sum[1] === frame.readUInt32BE(20);
    // The log is reused without being emptied: what follows is left from an earlier round, or torn.
    if (!intact || !salt.equals(frame.subarray(8, 16))) break;
    pending.set(frame.readUInt32BE(0), at + FRAME_HEADER_BYTES);
    const isCommit = frame.readUInt32BE(4) !== 0;
    if (!isCommit) continue;
    for (const [page, offset] of pending) pages.set(page, offset);
    pending.clear();
  }
  return pages;
}
