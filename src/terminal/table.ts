import { sumBy } from '../base/collections.ts';
import { printable } from '../base/text.ts';
import type { Screen } from './screen.ts';
import { displayWidth, pad, truncate } from './width.ts';

export interface Column<Row> {
  title: string;
  /** Plain text; control characters are removed. */
  cell(row: Row): string;
  align?: 'left' | 'right';
  /** The column is cut when the table is too wide, keeping this side of its text. */
  shrink?: 'start' | 'end';
  /** The column is left out when cutting is not enough, the last such column first. */
  optional?: boolean;
  paint?(text: string, row: Row): string;
}

const GAP = '  ';
const MIN_SHRUNK_WIDTH = 18;

interface Laid<Row> {
  column: Column<Row>;
  cells: string[];
  width: number;
}

function fitted<Row>(all: Laid<Row>[], room: number): Laid<Row>[] {
  const least = ({ column, width }: Laid<Row>): number =>
    column.shrink ? Math.min(width, MIN_SHRUNK_WIDTH) : width;
  const gaps = GAP.length * (all.length - 1);
  const droppable = all.findLast(({ column }) => column.optional);
  if (droppable && sumBy(all, least) + gaps > room) {
    return fitted(
      all.filter((laid) => laid !== droppable),
      room,
    );
  }
  for (let excess = sumBy(all, ({ width }) => width) + gaps - room; excess > 0; excess--) {
    const [widest] = all.filter((laid) => laid.width > least(laid)).sort((a, b) => b.width - a.width);
    if (!widest) break;
    widest.width--;
  }
  return all;
}

/** Aligned columns that fit the screen. There is no heading line if every title is empty. */
export function table<Row>(rows: Row[], columns: Column<Row>[], screen: Screen, indent = ''): string {
  const measured = columns.map((column): Laid<Row> => {
    const cells = rows.map((row) => printable(column.cell(row)));
    const width = cells.reduce(
      (most, cell) => Math.max(most, displayWidth(cell)),
      displayWidth(column.title),
    );
    return { column, cells, width: Math.min(width, screen.columns) };
  });
  const laid = fitted(measured, screen.columns - indent.length);
  const line = (cell: (laid: Laid<Row>) => string): string =>
    (indent + laid.map((one) => pad(cell(one), one.width, one.column.align)).join(GAP)).trimEnd();

  const body = rows.map((row, index) =>
    line(({ column, cells, width }) => {
      const text = truncate(cells[index] ?? '', width, column.shrink);
      return column.paint?.(text, row) ?? text;
    }),
  );
  if (columns.every(({ title }) => !title)) return body.join('\n');
  return [screen.paint.dim(line(({ column, width }) => truncate(column.title, width))), ...body].join('\n');
}
