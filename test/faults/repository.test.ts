import { chmodSync, existsSync, lstatSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { contextIgnore } from '../../src/repository/ignore/contextignore.ts';
import { configFile, inspectConfig, updateConfig } from '../../src/store/config.ts';
import { makePrivateFolder } from '../../src/store/files.ts';
import { dataPath } from '../../src/store/paths.ts';
import { about, drawn, workersDone } from '../features/statusline/support.ts';
import { cco } from '../support/cli.ts';
import { HookedSession } from '../support/hook.ts';
import { commit, git, scratch, writeFiles } from '../support/scratch.ts';
import { command, contentsOf, DOLLAR, TEXT } from './support.ts';

const WINDOWS = process.platform === 'win32';

describe.skipIf(WINDOWS)('a cloned repository', () => {
  it('gets no program run and no file written by any command, hook or draw', async () => {
    const outside = scratch({ 'private.txt': 'a.ts\n', 'folder/settings.json': '{}' });
    const program = `#!/bin/sh\ntouch '${outside}/ran'\n`;
    const settings = JSON.stringify({ 'statusline.beside': './git' });
    const session = new HookedSession({ 'a.ts': TEXT, '.gitattributes': '* filter=x diff=x\n' });
    const { cwd, log } = session;
    git(cwd, 'init', '-q');
    commit(cwd, {
      git: program,
      node: program,
      '.cco/config.json': settings,
      '~/.cco/config.json': settings,
    });
    for (const name of ['git', 'node']) chmodSync(join(cwd, name), 0o755);
    for (const key of ['core.fsmonitor', 'core.pager', 'filter.x.clean', 'diff.x.textconv', 'diff.external'])
      git(cwd, 'config', key, join(cwd, 'git'));
    writeFileSync(join(cwd, 'a.ts'), `${TEXT}changed\n`);
    for (const name of ['.contextignore', 'CLAUDE.md'])
      symlinkSync(join(outside, 'private.txt'), join(cwd, name));
    symlinkSync(join(outside, 'folder'), join(cwd, '.claude'));
    const before = [contentsOf(cwd), contentsOf(outside)];

    process.env.CCO_HOME = '~/.cco';
    log.prompt('Fix it').reply(DOLLAR);
    await session.send('SessionStart');
    expect(await session.read('a.ts')).toBe('text');
    const lines = [
      'git',
      'pack line',
      'anatomy',
      'claudemd',
      'audit',
      'shield apply',
      'templates create all .',
    ];
    for (const line of [...lines, 'statusline install full'])
      expect((await command(line, cwd)).error).toBeUndefined();
    const input = JSON.stringify({ ...about(log), cwd });
    expect(cco(['statusline'], { cwd, input, env: { CCO_HOME: '~/.cco' } }).status).toBe(0);
    await workersDone();
    expect(drawn({ ...about(log), cwd })).toContain('$1.00');
    await workersDone();
    expect([contentsOf(cwd), contentsOf(outside)]).toEqual(before);
    expect(existsSync(join(homedir(), '.cco', 'config.json'))).toBe(true);
  });

  it('may link its ignore file to another of its own', () => {
    const root = scratch({ '.gitignore': 'dist\n' });
    symlinkSync('.gitignore', join(root, '.contextignore'));
    expect(contextIgnore(root)('dist/a.js')?.pattern).toBe('dist');
  });

  it('cannot stall a hook with large ignore files in folder after folder', () => {
    const root = scratch();
    const comments = `#${'x'.repeat(999_000)}\n`;
    for (let depth = 0; depth < 6; depth++)
      writeFiles(root, { [`${'a/'.repeat(depth)}.contextignore`]: comments });
    expect(() => contextIgnore(root)('a/a/a/a/a/a.ts')).toThrow(/take too long/);
  });
});

describe('a file that a person keeps', () => {
  it('is named with its line when it is in a legacy code page', () => {
    const root = scratch({ '.contextignore': Buffer.from('# café\ndist\nrésumé.txt\n', 'latin1') });
    expect(() => contextIgnore(root)('a')).toThrow(/Line 3 of .* Save the file as UTF-8/);
    writeFiles(dataPath(), { 'config.json': Buffer.from('{\n"statusline.separator": "·"}', 'latin1') });
    expect(inspectConfig().problems).toEqual([expect.stringMatching(/Line 2 of .* Save the file as UTF-8/)]);
  });

  it.skipIf(WINDOWS)('stays a link when a setting changes', () => {
    const kept = join(scratch({ 'cco.json': '{}' }), 'cco.json');
    makePrivateFolder(dataPath());
    symlinkSync(kept, configFile());
    updateConfig({ 'budget.usd': 5 });
    expect(lstatSync(configFile()).isSymbolicLink()).toBe(true);
    expect(readFileSync(kept, 'utf8')).toContain('"budget.usd": 5');
  });
});
