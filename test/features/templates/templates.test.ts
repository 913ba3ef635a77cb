import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectPath } from '../../../src/store/paths.ts';
import { Client, TARGETS } from '../../kit/index.ts';
import { ClaudeLog } from '../../support/claude-log.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { repository, savedForms } from '../../support/scratch.ts';

const FILES = {
  'src/a.ts': 'a',
  'src/b.ts': 'b',
  'src/[id].ts': 'c',
  'docs/über uns.md': 'd',
  '.env': 'secret',
};
const applied = (name: string, cwd: string) =>
  ccoJson(['templates', 'apply', name], { cwd }).files.map(({ path }) => path);
const names = (cwd: string) => ccoJson(['templates'], { cwd }).templates.map(({ name }) => name);

it('creates, applies and deletes a set of files and globs, from a subfolder', () => {
  const root = repository(FILES);
  const cwd = join(root, 'src');
  cco(['templates', 'create', 'Mine', '[id].ts', '*.ts', '!b.ts', '../docs', '../.env'], { cwd });
  expect(applied('mine', root)).toEqual(['src/[id].ts', 'src/a.ts', 'docs/über uns.md']);
  expect(cco(['templates', 'create', 'mine', 'a.ts'], { cwd }).stderr).toContain('--replace');
  expect(cco(['templates', 'apply', 'mien'], { cwd }).stderr).toContain('Did you mean "mine"?');
  cco(['templates', 'delete', 'mine'], { cwd });
  expect(names(cwd)).toEqual([]);
});

it('runs nothing, reaches nothing outside the project, and refuses a glob that would hang', () => {
  const cwd = repository(FILES);
  expect(ccoJson(['templates', 'create', 'x', '$(touch ran)'], { cwd }).unmatched).toEqual(['$(touch ran)']);
  expect(applied('x', cwd)).toEqual([]);
  expect(existsSync(join(cwd, 'ran'))).toBe(false);
  expect(cco(['templates', 'create', 'y', '../other'], { cwd }).stderr).toContain('outside the project');
  expect(cco(['templates', 'create', '../y', 'src'], { cwd }).status).toBe(2);
  expect(cco(['templates', 'create', 'z', '*a'.repeat(30)], { cwd }).stderr).toContain('too complex');
});

it('reads a template edited by hand, and names a damaged one without touching it', () => {
  const cwd = repository(FILES);
  cco(['templates', 'create', 'x', 'docs'], { cwd });
  const file = projectPath(cwd, 'templates', 'x.json');
  for (const [form, bytes] of savedForms('{"name":"x",\n"patterns":["src/a.ts"]}')) {
    writeFileSync(file, bytes);
    expect(applied('x', cwd), form).toEqual(['src/a.ts']);
  }
  writeFileSync(file, '{"name":');
  expect(cco(['templates', 'create', 'x', 'src', '--replace'], { cwd }).stderr).toContain('not valid JSON');
  expect(readFileSync(file, 'utf8')).toBe('{"name":');
});

it('makes a template after the fifth session with the same edits, and not again once deleted', () => {
  const cwd = repository(FILES);
  const work = (other: string) => {
    const log = new ClaudeLog({ cwd });
    for (const name of ['src/a.ts', 'src/b.ts', other])
      log.tool('Edit', { file_path: join(cwd, name) }, 'ok');
    log.reply({ text: 'Done.' });
  };
  for (const other of ['1', '2', '3', '4']) work(other);
  expect(names(cwd)).toEqual([]);
  work('5');
  expect(names(cwd)).toEqual(['auto-a']);
  expect(applied('auto-a', cwd)).toEqual(['src/a.ts', 'src/b.ts']);
  cco(['templates', 'delete', 'auto-a'], { cwd });
  work('6');
  expect(names(cwd)).toEqual([]);
});

describe.each(TARGETS.slice(1))('on $name', (target) => {
  it('hands the model an applied template, and nothing of the other actions', async () => {
    await new Client(target, { cwd: repository(FILES) }).session(async (send) => {
      expect((await send('/cco-templates create about "docs/über uns.md"')).requests).toEqual([]);
      expect((await send('/cco-templates apply about', [])).last.text).toMatch(
        /Template about: 1 file[\s\S]*docs\/über uns.md/,
      );
    });
  });
});
