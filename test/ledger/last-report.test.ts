import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { DAY } from '../../src/base/time.ts';
import { updateConfig } from '../../src/store/config.ts';
import { dataPath } from '../../src/store/paths.ts';
import { billed, command, DOLLAR } from '../faults/support.ts';
import { ClaudeLog } from '../support/claude-log.ts';
import { ccoJson } from '../support/cli.ts';
import { ledgerFiles } from './support.ts';

const kept = () => dataPath('cache', 'usage-report');
const cost = () => billed(homedir());

it('shows the same report again without making it anew, warnings included', async () => {
  const { file } = new ClaudeLog().reply(DOLLAR);
  writeFileSync(file, 'torn\n', { flag: 'a' });
  const { text, warnings } = await command('usage', homedir());
  const { ino } = statSync(kept());
  expect(warnings).toHaveLength(1);
  expect(await command('usage', homedir())).toMatchObject({ text, warnings });
  expect(statSync(kept()).ino).toBe(ino);
});

it('makes it anew after any change that bears on it', async () => {
  const log = new ClaudeLog().reply(DOLLAR);
  expect(await cost()).toBe(1);
  log.reply(DOLLAR);
  expect(await cost()).toBe(2);
  new ClaudeLog({ cwd: '/another' }).reply(DOLLAR);
  expect(await cost()).toBe(3);
  new ClaudeLog({ file: join(homedir(), '.claude-work/projects/p/s.jsonl') }).reply(DOLLAR);
  expect(await cost()).toBe(4);

  const { atime, mtime } = statSync(log.file);
  writeFileSync(log.file, readFileSync(log.file, 'utf8').replace('200000', '400000'));
  utimesSync(log.file, atime, mtime);
  expect(await cost()).toBe(5);
  updateConfig({ 'pricing.models': { [DOLLAR.model]: { input: 0, output: 10 } } });
  expect(await cost()).toBe(10);

  rmSync(log.file);
  expect(await cost()).toBe(10);
  for (const file of ledgerFiles()) rmSync(file);
  expect(await cost()).toBe(4);
});

it('follows the clock and the zone', async () => {
  const at = Date.UTC(2026, 5, 1, 20);
  new ClaudeLog({ at }).reply(DOLLAR);
  const lately = async (now: number) =>
    (await command('usage --since 2d --json', homedir(), now)).json().totals.costUsd;
  expect([await lately(at), await lately(at + 3 * DAY)]).toEqual([1, 0]);
  const dayIn = (TZ: string) => ccoJson(['usage'], { env: { TZ } }).rows[0].key;
  expect([dayIn('UTC'), dayIn('Asia/Tokyo')]).toEqual(['2026-06-01', '2026-06-02']);
});

it('does not show a kept report that was damaged', async () => {
  new ClaudeLog().reply(DOLLAR);
  await cost();
  writeFileSync(kept(), readFileSync(kept(), 'utf8').replace('"costUsd":1', '"costUsd":7'));
  expect(await cost()).toBe(1);
});
