import { homedir } from 'node:os';
import initSqlJs from 'sql.js';
import { loadRequests } from '../../src/ledger/load.ts';
import { createPricer } from '../../src/pricing/pricer.ts';
import { totalsOf } from '../../src/pricing/totals.ts';
import { defaultConfig } from '../../src/store/config.ts';
import { writeFiles } from '../support/scratch.ts';

const SQL = await initSqlJs();

/** A database written by SQLite itself. Each table's rows follow the schema, as lists of values. */
export function sqlite(schema: string, tables: Record<string, unknown[][]> = {}) {
  const database = new SQL.Database();
  database.run(schema);
  for (const [name, rows] of Object.entries(tables)) {
    for (const row of rows) database.run(`INSERT INTO ${name} VALUES (${row.map(() => '?')})`, row);
  }
  const bytes = database.export();
  database.close();
  return bytes;
}

export const jsonLines = (...entries: object[]) =>
  entries.map((entry) => `${JSON.stringify(entry)}\n`).join('');
export const inHome = (files) => writeFiles(homedir(), files);
export const totals = (requests = loadRequests()) => totalsOf(requests, createPricer(defaultConfig()));
