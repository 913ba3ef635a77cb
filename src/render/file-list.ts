import { resolve } from 'node:path';
import { printable } from '../base/text.ts';
import { compact } from './format.ts';
import type { Screen } from './screen.ts';
import { type Column, table } from './table.ts';
import { displayWidth } from './width.ts';

/** Away from the root, a relative path would send the reader to the wrong place. */
export function rootNote(root: string, cwd: string): string | false {
  return root !== resolve(cwd) && `Paths are relative to ${printable(root)}`;
}

export function tokenCell(tokens: number | null): string {
  return tokens === null ? '' : `~${compact(tokens)}`;
}

/** A table that never cuts a path, as the model must be able to open it. */
export function fileTable<Row extends { path: string }>(
  title: string,
  rows: Row[],
  columns: Column<Row>[],
  screen: Screen,
): string | false {
  const widest = Math.max(screen.columns, ...rows.map(({ path }) => displayWidth(path)));
  return (
    rows.length > 0 &&
    table(rows, [{ title, cell: ({ path }) => path }, ...columns], { ...screen, columns: widest })
  );
}
