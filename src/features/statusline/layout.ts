import { groupBy, sumBy } from '../../base/collections.ts';
import { displayWidth, truncate } from '../../terminal/width.ts';
import { type Cell, cellParts } from './cell.ts';
import type { Look } from './style/look.ts';
import { paintPlain, paintPowerline } from './style/row.ts';

const MIN_GAP = 2;
/** A space on each side, and the arrow. */
const SEGMENT_FRAME = 3;
/** A long name is cut to this before another widget has to go for it. */
const TIGHT_TEXT = 24;

function widthOf(cells: Cell[], look: Look): number {
  const before = (cell: Cell, previous: Cell | undefined): number => {
    const frame = look.powerline ? SEGMENT_FRAME : 0;
    if (previous?.group !== cell.group) return frame + (previous ? MIN_GAP : 0);
    return frame || displayWidth(cell.join ?? look.separator);
  };
  return sumBy(
    cells.entries(),
    ([at, cell]) => before(cell, cells[at - 1]) + displayWidth(cellParts(cell).join('')),
  );
}

function cutTo(cell: Cell, width: number, { glyphs }: Look): Cell {
  const mark = width > glyphs.cut.length ? glyphs.cut : '';
  return { ...cell, note: '', text: truncate(cell.text, width, 'start', mark) };
}

/** Drops the least important cells until the rest fit in their tight form, then gives back what room allows. */
function fitted(cells: Cell[], columns: number, look: Look): Cell[] {
  if (widthOf(cells, look) <= columns) return cells;
  const kept = new Map(cells.map((cell) => [cell, cutTo(cell, TIGHT_TEXT, look)]));
  const fits = (): boolean => widthOf([...kept.values()], look) <= columns;
  const ranked = cells.toSorted((a, b) => b.priority - a.priority);
  for (const cell of ranked.slice(1).reverse()) if (!fits()) kept.delete(cell);
  if (!fits()) {
    const room = columns - (look.powerline ? SEGMENT_FRAME : 0);
    return room > 0 ? [...kept.keys()].map((cell) => cutTo({ ...cell, label: '' }, room, look)) : [];
  }
  for (const cell of ranked) {
    const tight = kept.get(cell);
    if (!tight) continue;
    kept.set(cell, cell);
    if (!fits()) kept.set(cell, tight);
  }
  return [...kept.values()];
}

/** One line of at most `columns` cells. If the width is unknown nothing is dropped, and gaps stay small. */
export function layOut(all: Cell[], columns: number | undefined, look: Look): string {
  const cells = columns === undefined ? all : fitted(all, columns, look);
  const groups = [...groupBy(cells, ({ group }) => group)];
  const startsWithGap = (cells[0]?.group ?? 0) > 0;
  let gaps = groups.length - (startsWithGap ? 0 : 1);
  let spare = columns === undefined ? 0 : columns - widthOf(cells, look);
  const painted = groups.map(([group, members], index) => {
    const text = look.powerline ? paintPowerline(members, look, group > 0) : paintPlain(members, look);
    if (group === 0) return text;
    const share = Math.floor(spare / gaps--);
    spare -= share;
    // The client trims a line, so spaces at its start need something before them.
    const guard = index === 0 && share > 0 && look.depth !== 'none' ? '\u001b[0m' : '';
    return guard + ' '.repeat(share + (index > 0 ? MIN_GAP : 0)) + text;
  });
  return painted.join('');
}
