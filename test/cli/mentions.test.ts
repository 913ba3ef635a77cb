import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cco, unmarked, withTerminalNames } from '../../src/base/mention.ts';
import { SUMMARIES } from '../../src/cli/catalog.ts';
import { withSlashNames } from '../../src/cli/slash-names.ts';
import { wrap } from '../../src/terminal/width.ts';

const SOURCE = join(import.meta.dirname, '../../src');
const sources = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
  .map((name) => name.replaceAll('\\', '/'))
  .filter((name) => name.endsWith('.ts'));

/** What these write is never shown as a command's output in the client: files, pages and the overview. */
const NEVER_IN_CLIENT =
  /^(features\/export\/(views|dashboard)\/|features\/shield\/ignore-file|entries\/|cli\/help)/;

function linesMatching(pattern: RegExp, files: string[]) {
  return files.flatMap((name) =>
    readFileSync(join(SOURCE, name), 'utf8')
      // The help marks a command's examples itself.
      .replace(/examples: \[.*?\],\n/gs, '')
      .split('\n')
      .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line) && pattern.test(line))
      .map((line) => `${name}: ${line.trim()}`),
  );
}

it('finds no command that is named without cco()', () => {
  const bare = new RegExp(
    `(?<![\\w/.-])cco (\\$\\{(command|name|id)|(${[...SUMMARIES.keys()].join('|')})\\b)`,
  );
  const files = sources.filter((name) => !NEVER_IN_CLIENT.test(name));
  expect(linesMatching(bare, files)).toEqual([]);
});

it('finds no mark on a command that does not exist', () => {
  const unknown = new RegExp(`\\bcco\\(['\`](?!\\$|(${[...SUMMARIES.keys()].join('|')}|--help)\\b)`);
  expect(linesMatching(unknown, sources)).toEqual([]);
});

it.each([
  [`Run "${cco('fold on')}".`, 'Run "cco fold on".', 'Run "/cco-fold on".'],
  [`${cco('session last')}, ${cco('session')}`, 'cco session last, cco session', '/cco last, /cco'],
  [cco('statusline setup'), 'cco statusline setup', 'cco statusline setup'],
  ['Let cco fold old tool output', 'Let cco fold old tool output', 'Let cco fold old tool output'],
  ['notes/cco audit.md', 'notes/cco audit.md', 'notes/cco audit.md'],
])('spells %s for the terminal and for the client', (text, terminal, client) => {
  expect(withTerminalNames(text)).toBe(terminal);
  expect(withSlashNames(text)).toBe(client);
});

it('keeps a command on one line, at any width', () => {
  for (let width = 1; width < 40; width++) {
    expect(withSlashNames(wrap(`To start, run ${cco('fold on')} today`, width))).toContain('/cco-fold on');
  }
});

it('takes the marks out of data', () => {
  expect(unmarked({ steps: [`Run "${cco('fold on')}"`] })).toEqual({ steps: ['Run "cco fold on"'] });
});
