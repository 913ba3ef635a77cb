import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Duplex } from 'node:stream';
import { NESTED, type UserCommand } from './commands.ts';

const MAX_OUTPUT_CHARS = 16 * 1024;

/**
 * The client may kill a draw at any moment, and then no timer of ours would end the command. So a watcher in
 * its process group waits on a pipe from us, and ends the group if the pipe closes without a word.
 */
const WATCHED = '(read -r _ <&3 || kill -KILL 0) >/dev/null 2>&1 & exec /bin/sh -c "$1" 3<&-';

function start(command: string, cwd: string | undefined): ChildProcess {
  const env = { ...process.env, [NESTED]: '1' };
  // Windows looks for a program in the starting folder first, which a repository could fill.
  if (process.platform === 'win32') {
    Object.assign(env, { NoDefaultCurrentDirectoryInExePath: '1' });
    return spawn(command, { cwd, env, shell: true, windowsHide: true, stdio: ['pipe', 'pipe', 'ignore'] });
  }
  return spawn('/bin/sh', ['-c', WATCHED, 'sh', command], {
    cwd,
    env,
    detached: true,
    stdio: ['pipe', 'pipe', 'ignore', 'pipe'],
  });
}

function run({ command, timeoutMs }: UserCommand, input: string, cwd: string | undefined): Promise<string> {
  return new Promise((resolve) => {
    const child = start(command, cwd);
    const watcher = child.stdio[3] as Duplex | undefined;
    let output = '';
    const finish = (inTime: boolean): void => {
      clearTimeout(timer);
      if (inTime) watcher?.end('\n', () => watcher.destroy());
      else if (watcher) watcher.destroy();
      else child.kill();
      child.stdin?.destroy();
      child.stdout?.destroy();
      child.unref();
      resolve(inTime ? output : '');
    };
    const timer = setTimeout(() => finish(false), timeoutMs);
    for (const source of [child.stdin, watcher]) source?.on('error', () => {});
    child.on('error', () => finish(false));
    const exited = new Promise((done) => child.on('exit', done));
    child.stdout?.on('end', () => exited.then(() => finish(true)));
    child.stdout?.setEncoding('utf8').on('data', (chunk: string) => {
      if (output.length < MAX_OUTPUT_CHARS) output += chunk;
    });
    child.stdin?.end(input);
  });
}

/** Runs the user's commands side by side, each with the payload as input. One that fails or is late gives ''. */
export async function runCommands(
  commands: UserCommand[],
  input: string,
  folder: string | undefined,
): Promise<Map<string, string>> {
  const cwd = folder && existsSync(folder) ? folder : undefined;
  const outputs = commands.map(
    async (one) => [one.command, await run(one, input, cwd).catch(() => '')] as const,
  );
  return new Map(await Promise.all(outputs));
}
