import { type Cell, cellParts } from '../cell.ts';
import { paint } from './color.ts';
import type { Look } from './look.ts';
import { colorIn } from './themes.ts';

function linked(text: string, { url }: Cell, { depth }: Look): string {
  return url && depth !== 'none' ? `\u001b]8;;${url}\u0007${text}\u001b]8;;\u0007` : text;
}

export function paintPlain(cells: Cell[], look: Look): string {
  const { theme, depth, separator } = look;
  const quiet = (text: string): string => paint(text, { color: theme.tones.muted }, depth);
  const painted = cells.map((cell, index) => {
    const [label, text, note] = cellParts(cell);
    const body = paint(text, { color: colorIn(theme, cell.color), bold: cell.bold }, depth);
    return (
      quiet(index > 0 ? (cell.join ?? separator) : '') + linked(quiet(label) + body + quiet(note), cell, look)
    );
  });
  return painted.join('');
}

/** Each segment ends in an arrow or, to the right of a gap, begins with one. */
export function paintPowerline(cells: Cell[], look: Look, leftwards: boolean): string {
  const { theme, depth, glyphs } = look;
  const inks = cells.map(({ color, bold }, index) => {
    const own = color === 'muted' ? '' : colorIn(theme, color);
    if (own && own !== 'dim') return { background: own, color: theme.onColor, bold };
    return { background: theme.panels[index % 2], color: theme.onPanel, bold };
  });
  const painted = cells.map((cell, index) => {
    const ink = inks[index] ?? { background: '' };
    const body = linked(paint(` ${cellParts(cell).join('')} `, ink, depth), cell, look);
    const beyond = inks[index + (leftwards ? -1 : 1)]?.background;
    const arrow = paint(
      leftwards ? glyphs.backArrow : glyphs.arrow,
      { color: ink.background, background: beyond },
      depth,
    );
    return leftwards ? arrow + body : body + arrow;
  });
  return painted.join('');
}
