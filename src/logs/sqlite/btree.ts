import { damaged, type Pages } from './pages.ts';
import { readVarint } from './values.ts';

const INTERIOR = 5;
const LEAF = 13;
const FILE_HEADER_BYTES = 100;
/** SQLite's own limit. */
const MAX_ROW_BYTES = 1e9;

export interface Cell {
  rowid: number;
  /** The part of the row that is on the leaf page. */
  head: Buffer;
  /** All of it, which may take many more pages to read. */
  whole(): Buffer;
}

function bytesOnLeaf(rowBytes: number, pageBytes: number): number {
  const most = pageBytes - 35;
  if (rowBytes <= most) return rowBytes;
  const least = Math.floor(((pageBytes - 12) * 32) / 255) - 23;
  const fitting = least + ((rowBytes - least) % (pageBytes - 4));
  return fitting <= most ? fitting : least;
}

function leafCell(pages: Pages, page: Buffer, at: number): Cell {
  const [rowBytes, afterSize] = readVarint(page, at);
  const [rowid, start] = readVarint(page, afterSize);
  if (rowBytes > MAX_ROW_BYTES) throw damaged();
  const end = start + bytesOnLeaf(rowBytes, page.length);
  const head = page.subarray(start, end);

  function whole(): Buffer {
    if (head.length === rowBytes) return head;
    const parts = [head];
    const seen = new Set<number>();
    for (
      let next = page.readUInt32BE(end), left = rowBytes - head.length;
      left > 0;
      left -= page.length - 4
    ) {
      if (seen.has(next)) throw damaged();
      seen.add(next);
      const overflow = pages.read(next);
      parts.push(overflow.subarray(4));
      next = overflow.readUInt32BE(0);
    }
    return Buffer.concat(parts, rowBytes);
  }
  return { rowid, head, whole };
}

/** The rows of the table whose tree starts at page `root`, in rowid order. */
export function* tableCells(pages: Pages, root: number): Generator<Cell> {
  const waiting = [root];
  const seen = new Set<number>();
  for (let number = waiting.pop(); number !== undefined; number = waiting.pop()) {
    const page = pages.read(number);
    const header = number === 1 ? FILE_HEADER_BYTES : 0;
    const kind = page[header];
    if (seen.has(number) || (kind !== LEAF && kind !== INTERIOR)) throw damaged();
    seen.add(number);
    const pointers = header + (kind === LEAF ? 8 : 12);
    const cells = Array.from({ length: page.readUInt16BE(header + 3) }, (_, index) =>
      page.readUInt16BE(pointers + index * 2),
    );
    if (kind === LEAF) for (const at of cells) yield leafCell(pages, page, at);
    else waiting.push(page.readUInt32BE(header + 8), ...cells.reverse().map((at) => page.readUInt32BE(at)));
  }
}
