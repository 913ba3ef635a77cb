import { existsSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { DAY } from '../../../src/base/time.ts';
import { dataPath } from '../../../src/store/paths.ts';
import { ClaudeLog } from '../../support/claude-log.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { writeFiles } from '../../support/scratch.ts';

const EVENT = '{"v":1,"at":1,"type":"end"}';

function ageAll(days: number) {
  const then = new Date(Date.now() - days * DAY);
  for (const name of readdirSync(dataPath(), { recursive: true, encoding: 'utf8' })) {
    utimesSync(join(dataPath(), name), then, then);
  }
}

it('deletes old sessions, and keeps recent ones, damaged files, settings and history', () => {
  const log = new ClaudeLog().reply({ input: 100 });
  cco(['usage']);
  cco(['config', 'set', 'coach.mode', 'off']);
  rmSync(log.file);
  writeFiles(dataPath('sessions'), {
    'old/events.jsonl': EVENT,
    'scored/summary.json': '{"v":1}',
    'hurt/summary.json.damaged-1-2': '{',
    'resumed/summary.json': '{"v":1}',
  });
  ageAll(40);
  writeFiles(dataPath('sessions'), { 'resumed/events.jsonl': EVENT });

  expect(cco(['clean', '--dry-run']).stdout).toContain('Would delete 2 session records');
  expect(ccoJson(['clean', '60']).items).toEqual([]);
  expect(readdirSync(dataPath('sessions'))).toHaveLength(4);
  expect(ccoJson(['clean']).deleted).toBe(true);
  expect(readdirSync(dataPath('sessions')).sort()).toEqual(['hurt', 'resumed']);
  expect(ccoJson(['usage']).totals.inputTokens).toBe(100);
  expect(cco(['config', 'get', 'coach.mode']).stdout).toBe('off\n');
});

it("leaves a newer version's sessions alone", () => {
  writeFiles(dataPath('sessions'), { 'new/events.jsonl': '{"v":99}' });
  ageAll(40);
  expect(cco(['clean'])).toMatchObject({ status: 1, stderr: expect.stringContaining('update cco') });
  expect(existsSync(dataPath('sessions/new/events.jsonl'))).toBe(true);
});

it('resets only with consent, and only what is its own', () => {
  const others = { 'notes.txt': 'mine', 'imports/export.json': '[]', 'statusline/launcher.cjs': '' };
  writeFiles(dataPath(), { 'sessions/a/events.jsonl': EVENT, 'config.json': '{}', ...others });
  expect(cco(['clean', '--reset-all'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('--yes'),
  });
  expect(existsSync(dataPath('config.json'))).toBe(true);
  expect(cco(['clean', '--reset-all', '--yes']).status).toBe(0);
  expect(readdirSync(dataPath()).sort()).toEqual(['imports', 'notes.txt', 'statusline']);
});
