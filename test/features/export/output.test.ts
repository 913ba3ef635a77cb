import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { dataPath } from '../../../src/store/paths.ts';
import { createScreen } from '../../../src/terminal/screen.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { CCO_BIN } from '../../support/plugin.ts';
import { scratch } from '../../support/scratch.ts';
import { twoProjects } from './support.ts';

const { runCommand } = createRequire(import.meta.url)(join(dirname(CCO_BIN), 'cli.cjs'));

async function exportIn(place: object, text: string): Promise<string> {
  const quiet = { warn() {}, progress() {} };
  const surroundings = { cwd: scratch(), now: Date.UTC(2026, 6, 1, 12), screen: createScreen(), ...quiet };
  return (await runCommand('export', text, { ...surroundings, ...place })).text;
}

it('prints the dashboard and the card into a pipe', () => {
  expect(cco(['export']).stdout).toMatch(/^<!doctype html>/);
  expect(cco(['export', 'card']).stdout).toMatch(/^<svg /);
});

it('saves them in a terminal, where text formats are printed', async () => {
  const terminal = { isTerminal: true };
  expect(await exportIn(terminal, 'card')).toMatch(/^Wrote the card to .*\.svg\nOpen: file:/);
  expect(await exportIn(terminal, 'md')).toMatch(/^# cco report/);
  expect(await exportIn(terminal, 'card --output -')).toMatch(/^<svg /);
  expect(readdirSync(dataPath('exports'))).toHaveLength(1);
});

it('saves every format in the client, and shows only the path', async () => {
  twoProjects();
  const [, path] = /^Wrote the table to (.*)/.exec(await exportIn({ session: { id: 's' } }, 'csv'));
  expect(dirname(path)).toBe(dataPath('exports'));
  expect(readFileSync(path, 'utf8')).toContain('/work/shop');
  if (process.platform !== 'win32') expect(statSync(path).mode & 0o077).toBe(0);
});

it('replaces a file only if the user named it', () => {
  const cwd = scratch({ 'report.md': 'old' });
  const paths = [1, 2].map(() => ccoJson(['export', 'md', '--output', '.'], { cwd }).path);
  expect(paths[1]).toBe(paths[0].replace(/\.md$/, '-2.md'));
  expect(readFileSync(join(cwd, 'report.md'), 'utf8')).toBe('old');
  expect(ccoJson(['export', '--output', 'report.md'], { cwd }).format).toBe('md');
  expect(readFileSync(join(cwd, 'report.md'), 'utf8')).toMatch(/^# cco report/);
});

it.each([
  [['htlm'], 'html'],
  [['--output', 'card.png'], 'Save card as PNG'],
  [['card', '--output', 'card.png'], 'Save card as PNG'],
  [['--output', 'out.xlsx'], 'No format writes ".xlsx"'],
  [['--output', 'missing/a.html'], 'there is no folder'],
  [['--salt', 'x'], '--anonymize'],
])('refuses %j and writes nothing', (args, cause) => {
  const cwd = scratch();
  expect(cco(['export', ...args], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
  expect(readdirSync(cwd)).toEqual([]);
});
