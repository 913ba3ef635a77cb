import type { Encoding } from '../../base/text.ts';
import { tableCells } from './btree.ts';
import { damaged, type Pages, withPages } from './pages.ts';
import { decodeValues, type Value } from './values.ts';

export const SQLITE_MAGIC = 'SQLite format 3\0';

export type Row = Record<string, Value | undefined>;

export interface Database {
  /** None if there is no such table. */
  columns(table: string): string[];
  /** `wanted` sees a row's first value and first bytes, and spares reading the rest of those that it turns down. */
  rows(table: string, wanted?: (first: string, head: Buffer) => boolean): Iterable<Row>;
}

const ENCODINGS: Encoding[] = ['utf8', 'utf8', 'utf16le', 'utf16be'];
const COMMENT_OR_TEXT = /--[^\n]*|\/\*[\s\S]*?\*\/|'[^']*'/g;
const CONSTRAINT = /^(?:constraint|primary|unique|check|foreign)\b/i;

/** The column definitions in a CREATE TABLE statement. */
function definitionsIn(sql: string): string[] {
  const bare = sql.replace(COMMENT_OR_TEXT, ' ');
  let list = bare.slice(bare.indexOf('(') + 1, bare.lastIndexOf(')'));
  while (/\([^()]*\)/.test(list)) list = list.replace(/\([^()]*\)/g, ' ');
  return list
    .split(',')
    .map((definition) => definition.trim())
    .filter((definition) => !CONSTRAINT.test(definition));
}

const nameIn = (definition: string): string => /\w+/.exec(definition)?.[0] ?? '';

function databaseOf(pages: Pages): Database {
  const encoding = ENCODINGS[pages.read(1).readUInt32BE(56)] ?? 'utf8';
  const tables = new Map<unknown, { root: number; sql: string }>();
  for (const cell of tableCells(pages, 1)) {
    const [type, name, , root, sql] = decodeValues(cell.whole(), encoding);
    if (type === 'table') tables.set(name, { root: Number(root), sql: String(sql) });
  }

  function* rows(name: string, wanted?: (first: string, head: Buffer) => boolean): Generator<Row> {
    const table = tables.get(name);
    if (!table) return;
    if (/\)\s*without\s+rowid/i.test(table.sql)) throw new Error(`${name} is a WITHOUT ROWID table`);
    const definitions = definitionsIn(table.sql);
    const names = definitions.map(nameIn);
    const rowidColumn = definitions.findIndex((definition) =>
      /\binteger\b.*\bprimary\s+key/is.test(definition),
    );
    for (const cell of tableCells(pages, table.root)) {
      const [first] = wanted ? decodeValues(cell.head, encoding, 1) : [];
      if (first !== undefined && wanted?.(String(first), cell.head) === false) continue;
      const values = decodeValues(cell.whole(), encoding);
      yield Object.fromEntries(
        names.map((column, at) => [column, at === rowidColumn ? cell.rowid : values[at]]),
      );
    }
  }

  return {
    rows,
    columns: (name) =>
      definitionsIn(tables.get(name)?.sql ?? '')
        .filter(Boolean)
        .map(nameIn),
  };
}

export function withDatabase<T>(file: string, use: (database: Database) => T): T {
  try {
    return withPages(file, (pages) => use(databaseOf(pages)));
  } catch (error) {
    // An offset in a page pointed outside it.
    throw error instanceof RangeError ? damaged() : error;
  }
}
