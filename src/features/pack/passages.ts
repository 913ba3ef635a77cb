import type { Definition, LineRange } from '../../repository/source/outline.ts';

/** A stretch of a file that is scored, and read, as one. */
export interface Passage extends LineRange {
  /** The definition that it is, or that it lies in. */
  definition?: Definition;
  whole: boolean;
}

const MAX_DEFINITION_LINES = 150;
const WINDOW_LINES = 40;
const MIN_READ_LINES = 12;

/** Every definition of a readable length, and windows over the lines that those leave out. */
export function passagesOf(definitions: Definition[], lineCount: number): Passage[] {
  const passages: Passage[] = [];
  const covered = new Uint8Array(lineCount + 2).fill(1, lineCount + 1);
  const long: Definition[] = [];
  for (const definition of definitions) {
    const { first, last } = definition;
    if (last - first >= MAX_DEFINITION_LINES) long.push(definition);
    else {
      passages.push({ first, last, definition, whole: true });
      covered.fill(1, first, last + 1);
    }
  }
  for (let first = covered.indexOf(0, 1); first > 0; ) {
    let last = first;
    while (last < first + WINDOW_LINES - 1 && !covered[last + 1]) last++;
    const definition = long.findLast((one) => one.first <= last && one.last >= first);
    passages.push({ first, last, definition, whole: false });
    first = covered.indexOf(0, last + 1);
  }
  return passages;
}

export function passageAt(passages: Passage[], line: number): Passage | undefined {
  return passages.findLast(({ first, last }) => first <= line && line <= last);
}

/** The lines to read for a passage: a few lines come with their surroundings, and a short file comes whole. */
export function readingRange({ first, last }: LineRange, lineCount: number): LineRange {
  if (lineCount <= WINDOW_LINES) return { first: 1, last: lineCount };
  const margin = Math.max(0, Math.ceil((MIN_READ_LINES - (last - first + 1)) / 2));
  return { first: Math.max(1, first - margin), last: Math.min(lineCount, last + margin) };
}
