import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { updateConfig } from '../../../src/store/config.ts';
import { writeDocument } from '../../../src/store/documents.ts';
import { patternsFile } from '../../../src/store/patterns.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { commit, git, repository, savedForms, scratch, writeFiles } from '../../support/scratch.ts';
import { command, pack, packed, padding, pathsOf } from './pack-support.ts';

const RETRY = `def retry_delay(response):\n${'    header = response.headers\n'.repeat(14)}    return backoff(header)\n\n`;
const TWINS = { 'a/one.py': 'def parse_cookie(): pass\n', 'b/two.py': 'def parse_cookie(): pass\n' };

describe('the ranking', () => {
  it('gives the lines of the matching definition, with a reason and an estimate', async () => {
    const cwd = scratch({ 'net.py': padding(50) + RETRY + padding(50, 'more'), 'ui.py': padding(5) });
    const { files } = await pack('retry_delay ignores the header', cwd);
    expect(files).toMatchObject([
      { path: 'net.py', offset: 151, limit: 16, reason: 'defines retry_delay', overBudget: false },
    ]);
    expect(files[0].tokens).toBe(Math.ceil((RETRY.length - 1) / 2.3));
  });

  it('prefers the words together in one function to the same words scattered', async () => {
    const scattered = ['socket', 'timeout', 'pool'].map((word) => `def x():\n    ${word}\n${padding(20)}`);
    const cwd = scratch({
      'a.py': scattered.join(''),
      'b.py': `def x():\n    pool; timeout; socket\n${padding(62)}`,
    });
    expect(await packed('socket timeout pool', cwd)).toEqual(['b.py', 'a.py']);
  });

  it('weighs the first line above the rest', async () => {
    const cwd = scratch({ 'a.py': 'apple = 1\n', 'b.py': 'banana = 1\n' });
    expect(await packed('banana\napple', cwd)).toEqual(['b.py', 'a.py']);
    expect(await packed('apple\nbanana', cwd)).toEqual(['a.py', 'b.py']);
  });

  it('passes over everyday words, unless they are written as code', async () => {
    const cwd = scratch({ 'a.py': 'before = 1\n', 'b.py': 'flag = 1\n' });
    expect(await packed('flag before', cwd)).toEqual(['b.py']);
    expect(await packed('flag `--before`', cwd)).toContain('a.py');
  });

  it('meets other forms of a word, and other styles of a name', async () => {
    const cwd = scratch({ 'a.go': 'func NewLineBuffer() {}\n', 'b.rs': 'fn parser() {}\n' });
    expect(await packed('line_buffers', cwd)).toEqual(['a.go']);
    expect(await packed('parsing', cwd)).toEqual(['b.rs']);
  });

  it.each([
    ['Python', 'File "/venv/lib/app/core/jobs.py", line 155, in run'],
    ['Node', 'at run (/srv/app/core/jobs.py:155:3)'],
    ['Windows', 'at C:\\work\\app\\core\\jobs.py:155'],
  ])('follows a %s traceback to its line', async (_, frame) => {
    const cwd = scratch({
      'app/core/jobs.py': padding(50) + RETRY + padding(50),
      'app/web/jobs.py': padding(99),
    });
    const [first] = (await pack(`It crashes\n${frame}`, cwd)).files;
    expect(first).toMatchObject({ path: 'app/core/jobs.py', offset: 151, symbol: 'retry_delay' });
    expect(first.reason).toContain('line 155');
  });

  it("does not take another package's file for ours", async () => {
    const cwd = scratch({ 'app/util.py': padding(1) });
    const { files } = await pack('It crashes\nFile "/venv/urllib3/util.py", line 2', cwd);
    expect(files[0].reason).toBe('path has util');
  });

  it.each([
    ['cookie parsing in my notes/plan b.md', 'my notes/plan b.md'],
    ['mention cookie parsing in the readme', 'README.md'],
    ['cookie parsing: tests/test_x.py is flaky', 'tests/test_x.py'],
  ])('puts first the file that "%s" names', async (task, path) => {
    const cwd = scratch({
      ...TWINS,
      'my notes/plan b.md': 'text',
      'README.md': 'text',
      'tests/test_x.py': 'pass',
    });
    expect((await packed(task, cwd))[0]).toBe(path);
  });

  it('puts docs after source, and lists tests apart without their fixtures', async () => {
    const text = 'def parse_cookie(): pass\n';
    const cwd = scratch({
      'a.md': text.repeat(3),
      'jar.py': text,
      'tests/test_jar.py': 'pass\n',
      'tests/data/jar.py': text,
      'tests/test_web.py': text,
      'tests/test_other.py': 'pass\n',
    });
    const { files, tests } = await pack('parse a cookie', cwd);
    expect(pathsOf(files)).toEqual(['jar.py', 'a.md']);
    expect(pathsOf(tests)).toEqual(['tests/test_jar.py', 'tests/test_web.py']);
  });

  it('searches large docs for a word that the code lacks', async () => {
    const prose = 'lorem ipsum\n'.repeat(50_000);
    const cwd = scratch({ 'a.py': padding(15_000), 'docs/a.md': `${prose}# Mail\nrecieve\n` });
    expect((await pack('spelling of recieve', cwd)).files).toMatchObject([
      { path: 'docs/a.md', reason: 'section "Mail" has recieve' },
    ]);
  });

  it('favours uncommitted files', async () => {
    const cwd = writeFiles(repository(TWINS), { 'b/two.py': 'def parse_cookie(): pass\n\n' });
    const [first] = (await pack('cookie', cwd)).files;
    expect(first).toMatchObject({ path: 'b/two.py', reason: expect.stringContaining('uncommitted') });
  });

  it('favours a file that earlier sessions used over one that they only read', async () => {
    const cwd = scratch(TWINS);
    const pattern = (path: string, usedSessions: number) => ({
      path: join(cwd, path),
      readSessions: 4,
      usedSessions,
      editedSessions: 0,
    });
    writeDocument(patternsFile(cwd), {
      files: [pattern('a/one.py', 0), pattern('b/two.py', 3)],
      editSets: [],
    });
    const [first] = (await pack('cookie', cwd)).files;
    expect(first).toMatchObject({ path: 'b/two.py', reason: expect.stringContaining('earlier sessions') });
  });

  it('finds a file by the subjects of its commits', async () => {
    const cwd = repository(TWINS);
    commit(cwd, { 'b/two.py': 'x = 1\n' }, 'Stop the flicker on resize');
    expect((await pack('flickering again', cwd)).files).toMatchObject([
      { path: 'b/two.py', reason: 'similar commits' },
    ]);
  });

  it('favours the folder it is run in, and keeps paths relative to the repository', async () => {
    const root = repository(TWINS);
    expect(await packed('cookie', join(root, 'b'))).toEqual(['b/two.py', 'a/one.py']);
    expect((await command('pack', ['cookie'], join(root, 'b'))).text).toContain(`relative to ${root}`);
  });

  it.each([
    ['ошибка оплаты', 'код/заказ.py', '# Ошибка оплаты\n'],
    ['修复支付超时', '源码/a b.py', '# 处理支付超时的情况\n'],
    ['resume du client', 'é.py', '# Résumé\n'],
  ])('matches "%s" in another script', async (task, path, text) => {
    expect(await packed(task, repository({ ...TWINS, [path]: text }))).toEqual([path]);
  });

  it.each(savedForms(padding(50) + RETRY))('reads a file saved %s', async (_, bytes) => {
    expect((await pack('retry delay', scratch({ 'a.py': bytes }))).files).toMatchObject([
      { offset: 151, limit: 16 },
    ]);
  });

  it('works before the first commit, where no file stands out as changed', async () => {
    const cwd = scratch({ ...TWINS, 'c.py': 'x = 1\n' });
    git(cwd, 'init', '-q');
    expect(await packed('cookie', cwd)).toEqual(['a/one.py', 'b/two.py']);
  });

  it('gives a range inside the file for any task and any text', async () => {
    const piece = fc.constantFrom(
      'def f():',
      'class A {',
      '}',
      '"""',
      '\n',
      '\n  ',
      'a.py:9',
      'foo(',
      ')',
      '<!--',
      '支付',
      '\\',
      ' ',
    );
    const text = fc
      .array(fc.oneof(piece, fc.string()), { maxLength: 200, size: 'max' })
      .map((parts) => parts.join(''));
    const holds = fc.asyncProperty(text, text, async (task, content) => {
      const cwd = scratch({ 'a.py': `foo ${content}`, 'b.ts': `foo ${content}` });
      const { files } = await pack(`foo ${task}`, cwd);
      expect(files).toHaveLength(2);
      for (const { path, offset, limit } of files) {
        expect(Math.min(offset, limit)).toBeGreaterThan(0);
        expect(offset + limit - 1).toBeLessThanOrEqual(
          readFileSync(join(cwd, path), 'utf8').split('\n').length,
        );
      }
    });
    await fc.assert(holds, { seed: 5, numRuns: 60 });
  });
});

describe('the command', () => {
  const many = () =>
    scratch(Object.fromEntries(Array.from({ length: 14 }, (_, index) => [`f${index}.py`, RETRY])));

  it('lists ten files, marks those past the budget, and keeps them from the model', async () => {
    const cwd = many();
    const { files, tokens } = await pack('retry', cwd, '--budget', '700');
    expect(files.map((file) => file.overBudget)).toEqual([false, false, false, ...Array(7).fill(true)]);
    expect(tokens).toBe(3 * files[0].tokens);
    const { text, forModel } = await command('pack', ['--budget', '700', 'retry'], cwd);
    expect([text.match(/\.py/g)?.length, forModel]).toEqual([3, true]);
    expect(text).toContain('7 more past the budget');
    expect((await pack('retry', cwd, '--limit', '12')).files).toHaveLength(12);
  });

  it('takes its budget from the window that the client reports', async () => {
    const session = { id: 's', windowTokens: 400_000 };
    const { text } = await command('pack', ['--json', 'retry'], many(), 100, session);
    expect(JSON.parse(text).budgetTokens).toBe(100_000);
  });

  it('takes its budget from the effective context', async () => {
    expect((await pack('retry', many())).budgetTokens).toBe(50_000);
    updateConfig({ 'budget.tokens': '80k', 'pack.budgetPercent': 10 });
    expect((await pack('retry', many())).budgetTokens).toBe(8000);
  });

  it('cuts neither a path nor a reason on a narrow screen', async () => {
    const path = `${'long-folder/'.repeat(4)}net.py`;
    const { text } = await command('pack', ['retry_delay'], scratch({ [path]: RETRY }), 80);
    expect(text).toContain(path);
    expect(text).toContain('defines retry_delay');
    expect(text.split('\n').filter((line) => line.length > 80)).toEqual([]);
  });

  it('reads the task from standard input', () => {
    expect(pathsOf(ccoJson(['pack', '-'], { cwd: scratch(TWINS), input: '\n\ntwo.py\n' }).files)).toEqual([
      'b/two.py',
    ]);
  });

  it('says so when nothing matches', async () => {
    expect((await command('pack', ['zebra'], scratch(TWINS))).text).toMatch(/^No file in .* matches/);
    expect(await packed('zebra', scratch())).toEqual([]);
  });

  it.each([[[]], [['-']], [['--budget', 'lots', 'x']], [['--limit', '1.5', 'x']]])(
    'refuses %j as bad usage',
    (args) => {
      expect(cco(['pack', ...args])).toMatchObject({ status: 2, stdout: '' });
    },
  );
});
