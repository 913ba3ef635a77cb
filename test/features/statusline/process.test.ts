import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  statSync,
  utimesSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { lockOf } from '../../../src/features/statusline/sources/jobs.ts';
import { updateConfig } from '../../../src/store/config.ts';
import { claim } from '../../../src/store/files.ts';
import { ClaudeLog } from '../../support/claude-log.ts';
import { cco, cleanEnv } from '../../support/cli.ts';
import { CCO_BIN } from '../../support/plugin.ts';
import { commit, git, repository, scratch, writeFiles } from '../../support/scratch.ts';
import { about, drawn, eventually, PAYLOAD, workersDone } from './support.ts';

const onWindows = process.platform === 'win32';

function startDraw(payload: object) {
  const child = spawn(process.execPath, [CCO_BIN, 'statusline'], {
    env: cleanEnv(),
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  child.stdin.end(JSON.stringify(payload));
  return child;
}

const processesNaming = (text: string) =>
  execFileSync('ps', ['-Awwo', 'args'], { encoding: 'utf8' })
    .split('\n')
    .filter((args) => args.includes(text));

describe('input', () => {
  it.each(['', 'null', '{"model":', '[1]', '{"model":null,"cost":"x","transcript_path":7}'])(
    '%j gives a short line and exit 0',
    (input) => {
      expect(cco(['statusline'], { input, env: { NO_COLOR: '1' } })).toMatchObject({
        status: 0,
        stderr: '',
        stdout: expect.stringMatching(/^~?\n$/),
      });
    },
  );

  it('drops nothing when the width is unknown, and fits COLUMNS when it is', () => {
    const payload = { ...PAYLOAD, cwd: `/${'long'.repeat(30)}` };
    expect(drawn(payload)).toContain('long'.repeat(30));
    expect(drawn(payload, [], { COLUMNS: '40' })).toBe('Sonnet 4.6 · ████░░░░│░░ 42% · $1.50');
  });

  it('keeps to ASCII in a CJK locale, where blocks may be twice as wide', () => {
    expect(drawn(PAYLOAD, [], { LANG: 'ja_JP.UTF-8' })).toMatch(/^[ -~]+####----\|-- 42%[ -~]+$/);
  });

  it('still draws when the data folder cannot be written', () => {
    const log = new ClaudeLog().reply({ input: 100_000 });
    expect(drawn(about(log), [], { CCO_HOME: join(log.file, 'cco') })).toContain('$0.30');
  });

  it("prints one widget from the latest session's payload, and suggests a name", () => {
    drawn({ ...PAYLOAD, session_id: 'one' });
    expect(cco(['statusline', '--widget=context-percent']).stdout).toBe('ctx 42%\n');
    expect(cco(['statusline', '--widget', 'cots'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"cost"'),
    });
  });
});

describe.skipIf(onWindows)('a 50 MB log', () => {
  it('is not waited for, is read once, and leaves no process after 20 draws at once', async () => {
    const log = new ClaudeLog();
    for (let count = 0; count < 100; count++) log.tool('Read', {}, 'x'.repeat(525_000), { input: 10_000 });
    expect(drawn(about(log))).not.toContain('$');
    await Promise.all(Array.from({ length: 20 }, () => once(startDraw(about(log)), 'exit')));
    await workersDone();
    await eventually(() => expect(processesNaming(homedir())).toEqual([]));
    expect(drawn(about(log))).toContain('$3.00');

    // A draw that read old bytes again would miss the first response.
    const descriptor = openSync(log.file, 'r+');
    writeSync(descriptor, 'spoilt', 0);
    closeSync(descriptor);
    expect(drawn(about(log.reply({ input: 100_000 })))).toContain('$3.30');
  });
});

describe('git', () => {
  const config = { 'statusline.lines': [['branch', 'git', 'git-lines']] };

  it('gives the branch at once, and the counts when a worker has them, without touching the index', async () => {
    const origin = repository({ 'a.txt': '1\n2\n', 'b.txt': 'b\n', 'same.txt': 'same\n' });
    const cwd = scratch();
    git(cwd, 'clone', '-q', origin, '.');
    commit(origin, { 'c.txt': 'c\n' });
    commit(cwd, {});
    git(cwd, 'fetch', '-q');
    writeFiles(cwd, { 'a.txt': '1\n3\n4\n', 'b.txt': 'c\n', 'new.txt': '' });
    git(cwd, 'add', 'b.txt');
    utimesSync(join(cwd, 'same.txt'), 1, 1);
    const indexAt = statSync(join(cwd, '.git/index')).mtimeMs;
    updateConfig(config);
    expect(drawn({ cwd })).toBe('main');
    await workersDone();
    expect(drawn({ cwd })).toBe('main · +1 *1 ?1 ↑1 ↓1 · +3 -2');
    expect(statSync(join(cwd, '.git/index')).mtimeMs).toBe(indexAt);
    await workersDone();
  });

  it('takes over the job of a draw that was killed', async () => {
    const cwd = writeFiles(repository(), { 'new.txt': '' });
    const lock = lockOf({ kind: 'git', root: cwd });
    claim(lock);
    utimesSync(lock, new Date(Date.now() - 6000), new Date(Date.now() - 6000));
    drawn({ cwd }, ['--widget', 'git']);
    await workersDone();
    expect(drawn({ cwd }, ['--widget', 'git-untracked'])).toBe('?1');
    await workersDone();
  });

  it('reads a worktree and a detached head, and cleans a hostile name', () => {
    const cwd = repository();
    const tree = join(scratch(), 'tree');
    git(cwd, 'worktree', 'add', '-q', '--detach', tree);
    expect(drawn({ cwd: tree }, ['--widget', 'branch'])).toBe(git(cwd, 'rev-parse', 'HEAD').slice(0, 7));
    writeFileSync(join(cwd, '.git/HEAD'), 'ref: refs/heads/a\u001b]0;x\u0007b\n');
    expect(drawn({ cwd }, ['--widget', 'branch'])).toBe('a ]0;x b');
  });

  it.skipIf(onWindows)('does not wait for a git that hangs', async () => {
    const bin = scratch();
    writeFileSync(
      join(bin, 'git'),
      `#!/bin/sh\nwhile [ -e "${bin}/git" ] && [ ! -e "${bin}/go" ]; do sleep 0.1; done\nexit 1\n`,
      { mode: 0o755 },
    );
    updateConfig(config);
    expect(drawn({ cwd: repository() }, [], { PATH: `${bin}:${process.env.PATH}` })).toBe('main');
    writeFiles(bin, { go: '' });
    await workersDone();
  });

  it("runs no command of a repository's own", async () => {
    const cwd = repository({ '.gitattributes': '*.txt filter=own diff=own\n', 'a.txt': 'a\n' });
    const trace = join(scratch(), 'ran');
    for (const key of ['core.fsmonitor', 'filter.own.clean', 'diff.own.textconv', 'diff.external'])
      git(cwd, 'config', key, `touch '${trace}'; cat`);
    writeFiles(cwd, {
      'a.txt': 'b\n',
      '.cco/config.json': JSON.stringify({ 'statusline.beside': `touch '${trace}'` }),
    });
    updateConfig(config);
    drawn({ cwd });
    await workersDone();
    expect(drawn({ cwd })).toContain('*1');
    await workersDone();
    expect(existsSync(trace)).toBe(false);
  });
});

describe.skipIf(onWindows)("the user's commands", () => {
  const use = (command: string, timeoutMs = 10_000) =>
    updateConfig({ 'statusline.lines': [['model', { widget: 'command', command, timeoutMs }]] });

  it('get the payload, and give their first line as plain text', () => {
    use(`printf '\\033[31m'; grep -o shop; echo second`);
    expect(drawn(PAYLOAD)).toBe('Sonnet 4.6 · shop');
  });

  it('are ended with their children when late', async () => {
    use(`sh -c 'sleep 100; :' "${homedir()}/child"; echo late`, 200);
    expect(drawn(PAYLOAD)).toBe('Sonnet 4.6');
    await eventually(() => expect(processesNaming(homedir())).toEqual([]));
  });

  it('end with a draw that is killed', async () => {
    const started = join(homedir(), 'started');
    use(`echo yes > "${started}"; sleep 100; :`);
    const child = startDraw(PAYLOAD);
    await eventually(() => expect(readFileSync(started, 'utf8')).toBe('yes\n'));
    child.kill('SIGKILL');
    await eventually(() => expect(processesNaming(homedir())).toEqual([]));
  });

  it('keep only their colours in a line beside ours, and may call cco themselves', () => {
    const beside = `printf '\\033[31mred\\033[2J\\n'; node "${CCO_BIN}" statusline`;
    updateConfig({ 'statusline.beside': beside, 'statusline.lines': [['cost']] });
    expect(drawn(PAYLOAD, [], { NO_COLOR: '' })).toBe('\u001b[31mred\u001b[0m\n$1.50\n$1.50');
  });
});
