import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { commit, git, repository, scratch, writeFiles } from '../../support/scratch.ts';
import { command, json, padding, pathsOf } from '../pack/pack-support.ts';

describe('cco git', () => {
  it('gives what changed on the branch and in the working tree, whatever the names', async () => {
    const cwd = repository({
      'a b.py': 'one\n',
      'старый.py': padding(9),
      'gone.py': 'x\n',
      'same.py': 'y\n',
    });
    git(cwd, 'switch', '-qc', 'work');
    git(cwd, 'mv', 'старый.py', '新的.py');
    commit(cwd, {});
    git(cwd, 'switch', '-q', 'main');
    commit(cwd, { 'same.py': 'only on main\n' });
    git(cwd, 'switch', '-q', 'work');
    writeFiles(cwd, { 'a b.py': 'two\nthree\n', 'new/é.py': 'z\n' });
    rmSync(join(cwd, 'gone.py'));
    expect(await json('git', [], join(cwd, 'new'))).toMatchObject({
      branch: 'work',
      base: 'main',
      changed: [
        { path: 'a b.py', status: 'modified', committed: false, added: 2, removed: 1, tokens: 5 },
        { path: 'gone.py', status: 'deleted', tokens: null },
        { path: 'new/é.py', status: 'untracked' },
        { path: '新的.py', status: 'renamed', from: 'старый.py', committed: true, added: 0 },
      ],
    });
    const { text, forModel } = await command('git', [], cwd);
    expect([text.split('\n')[0], forModel]).toEqual([
      '4 files changed on work since main, 3 not committed (*)',
      true,
    ]);
  });

  it("adds the tests, the nearest build files and the companions, but not another package's", async () => {
    const names = [
      'package.json',
      'api/package.json',
      'api/src/user.ts',
      'api/test/user.test.ts',
      'web/package.json',
      'web/test/user.test.ts',
      ...Array.from({ length: 20 }, (_, index) => `${index}.txt`),
    ];
    const cwd = repository(Object.fromEntries(names.map((name) => [name, 'x\n'])));
    for (const n of ['1', '2', '3'])
      commit(cwd, { 'api/src/user.ts': n, 'schema.sql': n, [`once${n}.ts`]: n });
    const { tests, configs, companions } = await json(
      'git',
      [],
      writeFiles(cwd, { 'api/src/user.ts': 'new' }),
    );
    expect([tests, configs].map(pathsOf)).toEqual([['api/test/user.test.ts'], ['api/package.json']]);
    expect(companions).toEqual([{ path: 'schema.sql', reason: 'in 3 of 3 commits to user.ts', tokens: 1 }]);
  });

  it('counts commits that are not pushed yet', async () => {
    const cwd = scratch();
    git(cwd, 'clone', '-q', repository({ 'a.py': '1' }), '.');
    commit(cwd, { 'b.py': '1' });
    commit(cwd, { 'c.py': '1' });
    expect(await json('git', [], cwd)).toMatchObject({
      base: 'origin/main',
      changed: [{ path: 'b.py' }, { path: 'c.py' }],
    });
  });

  it('shows the last commit when there is nothing else, and takes another base', async () => {
    const cwd = repository({ 'a.py': '1' });
    expect(await command('git', [], cwd)).toMatchObject({
      text: expect.stringContaining('No changes on main'),
      forModel: false,
    });
    commit(cwd, { 'b.py': '1' });
    commit(cwd, { 'c.py': '1' });
    git(cwd, 'switch', '-q', '--detach');
    expect(await json('git', [], cwd)).toMatchObject({
      branch: null,
      base: 'HEAD~1',
      changed: [{ path: 'c.py' }],
    });
    expect(pathsOf((await json('git', ['--base', 'HEAD~2'], cwd)).changed)).toEqual(['b.py', 'c.py']);
  });

  it('marks a conflict', async () => {
    const cwd = repository({ 'a.py': '1\n' });
    git(cwd, 'switch', '-qc', 'work');
    commit(cwd, { 'a.py': '2\n' });
    git(cwd, 'switch', '-q', 'main');
    commit(cwd, { 'a.py': '3\n' });
    expect(() => git(cwd, 'merge', 'work')).toThrow();
    expect((await json('git', [], cwd)).changed).toMatchObject([{ path: 'a.py', status: 'conflicted' }]);
  });

  it('works before the first commit, and only counts what .contextignore names', async () => {
    const cwd = scratch({ 'a.py': '1', 'data.csv': '1', '.contextignore': '*.csv\n' });
    git(cwd, 'init', '-q', '-b', 'main');
    git(cwd, 'add', 'a.py');
    expect(await json('git', [], cwd)).toMatchObject({
      branch: 'main',
      hidden: 1,
      changed: [{ path: 'a.py', status: 'added' }, { path: '.contextignore' }],
    });
  });

  it('names the cause outside git, and for a base that is none', async () => {
    expect((await command('git', [], scratch())).error).toContain('not in a git repository');
    for (const base of ['nope', '--all']) {
      expect((await command('git', [`--base=${base}`], repository())).error).toContain(
        `"${base}" is not a branch`,
      );
    }
  });
});
