import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, it } from 'vitest';
import { loadRequests } from '../../src/ledger/load.ts';
import { teamRows } from '../../src/ledger/team-rows.ts';
import { createPricer } from '../../src/pricing/pricer.ts';
import { defaultConfig } from '../../src/store/config.ts';
import { ClaudeLog } from '../support/claude-log.ts';
import { cco, ccoJson } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';

function exportOf(...replies: object[]) {
  const log = new ClaudeLog({ file: join(scratch(), 'log.jsonl'), at: Date.UTC(2026, 5, 15) });
  for (const reply of replies) log.reply(reply);
  const rows = teamRows(loadRequests({ inputs: [log.file] }), createPricer(defaultConfig()));
  return rows.map((row) => JSON.stringify(row)).join('\n');
}

it("merges two machines without double counting, by the manual's own query", async () => {
  const folder = scratch({
    'exports/laptop.jsonl': exportOf({ id: 'shared', output: 9 }, { output: 200_000 }),
    'exports/desktop.jsonl': exportOf({ id: 'shared', output: 100_000 }, { output: 400_000 }),
  });
  const manual = readFileSync(new URL('../../docs/usage.md', import.meta.url), 'utf8');
  const query = /```sql\n(.*?)```/s.exec(manual)[1].replace('exports/', join(folder, 'exports/'));
  const connection = await (await DuckDBInstance.create()).connect();
  const rows = (await connection.runAndReadAll(query)).getRowObjects();
  expect(rows).toEqual([{ month: '2026-06', model: 'claude-sonnet-4-6', requests: 3n, costUsd: 10.5 }]);
});

it('streams the same rows to a pipe, a file and a JSON array, across its pieces', () => {
  const log = new ClaudeLog();
  for (let index = 0; index < 2001; index++) log.reply({ id: `msg_${index}`, output: 1 });
  const piped = cco(['export', 'jsonl']).stdout;
  const rows = piped
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(rows.map(({ id }) => id)).toEqual(Array.from({ length: 2001 }, (_, index) => `msg_${index}`));
  expect(ccoJson(['export', 'jsonl'])).toEqual(rows);
  for (const output of [join(scratch(), 'team.jsonl'), scratch()])
    expect(readFileSync(ccoJson(['export', 'jsonl', '--output', output]).path, 'utf8')).toBe(piped);
});
