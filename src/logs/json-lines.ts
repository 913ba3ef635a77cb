import { type JsonObject, parseObject } from '../base/json.ts';
import { type Line, readLines } from '../base/lines.ts';

export interface LogPosition {
  /** Where to go on from: after the last whole line. */
  offset: number;
  badLines: number;
}

export interface ScanOptions {
  from?: number;
  /** A cheap look at a line's bytes, to spare parsing those that cannot matter. */
  wanted?: (line: Line) => boolean;
  /** For a file that cannot be read as it is. */
  lines?: Iterable<Line>;
}

const [OPEN, CLOSE, RETURN] = Buffer.from('{}\r');

/** Damage is counted even in lines that are not wanted, as far as it shows without parsing them. */
function looksWhole({ bytes }: Line): boolean {
  const last = bytes.length - 1;
  return bytes[0] === OPEN && bytes[bytes[last] === RETURN ? last - 1 : last] === CLOSE;
}

/** Streams the objects of a JSON Lines log. Bad lines are counted; an unfinished last line is left for later. */
export function scanJsonLines(
  file: string,
  visit: (entry: JsonObject, offset: number) => void,
  { from = 0, wanted, lines = readLines(file, from) }: ScanOptions = {},
): LogPosition {
  const position = { offset: from, badLines: 0 };
  for (const line of lines) {
    const skipped = line.terminated && wanted?.(line) === false && looksWhole(line);
    const text = skipped ? '' : line.text();
    const entry = text ? parseObject(text) : undefined;
    if (entry) visit(entry, line.start);
    else if (!line.terminated) break;
    else if (line.tooLong || text.trim()) position.badLines++;
    position.offset = line.end;
  }
  return position;
}
