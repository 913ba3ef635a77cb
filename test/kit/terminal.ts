import { execFileSync, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { API_KEY, type Client } from './client.ts';
import type { Script } from './script.ts';

/** For `skipIf`. In CI a missing tmux is a failure. */
export const NO_TMUX = !process.env.CI && spawnSync('tmux', ['-V']).status !== 0;

const PATIENCE_MS = 45_000;

export interface Terminal {
  screen(): string;
  /** The screen with the escape codes for its colours. */
  styledScreen(): string;
  /** Resolves with the screen once it shows this. */
  waitFor(wanted: string | RegExp): Promise<string>;
  /** Keys by their tmux names, such as `Escape`. */
  press(...keys: string[]): void;
  /** Types a line and presses Enter. */
  submit(line: string, script?: Script): Promise<void>;
}

function skipOnboarding({ home, options }: Client) {
  const state = {
    hasCompletedOnboarding: true,
    customApiKeyResponses: { approved: [API_KEY.slice(-20)], rejected: [] },
    projects: { [options.cwd]: { hasTrustDialogAccepted: true } },
  };
  writeFileSync(join(home, '.claude.json'), JSON.stringify(state));
}

function terminalOf(client: Client, tmux: (...args: string[]) => string): Terminal {
  const screen = () => tmux('capture-pane', '-p');
  const styledScreen = () => tmux('capture-pane', '-p', '-e', '-N');
  const press = (...keys: string[]) => void tmux('send-keys', ...keys);
  async function waitFor(wanted: string | RegExp) {
    for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(100)) {
      const shown = screen();
      if (typeof wanted === 'string' ? shown.includes(wanted) : wanted.test(shown)) return shown;
    }
    throw new Error(`The screen never showed ${wanted}:\n${screen()}`);
  }
  async function submit(line: string, script: Script = []) {
    client.api.play(script);
    press('-l', line);
    await waitFor(line.slice(0, 40));
    // An Enter that follows at once is taken as part of a paste.
    await sleep(300);
    press('Enter');
  }
  return { screen, styledScreen, waitFor, press, submit };
}

/** Runs the client interactively, under a tmux server of its own. Requests are in `client.api.requests`. */
export function interactive<T>(
  client: Client,
  work: (terminal: Terminal) => Promise<T>,
  { columns = 100, rows = 50, resume = '' } = {},
): Promise<T> {
  const socket = `cco-${randomUUID()}`;
  const tmux = (...args: string[]) =>
    execFileSync('tmux', ['-u', '-L', socket, ...args], {
      env: { PATH: process.env.PATH },
      encoding: 'utf8',
    });
  skipOnboarding(client);
  return client.api.serve(async (url) => {
    const variables = { TERM: 'xterm-256color', LANG: 'C.UTF-8', ...client.environment(url) };
    const command = [
      'env',
      '-i',
      ...Object.entries(variables).map((pair) => pair.join('=')),
      ...client.commandLine(resume),
    ];
    tmux(
      '-f',
      '/dev/null',
      'new-session',
      '-d',
      '-x',
      `${columns}`,
      '-y',
      `${rows}`,
      '-c',
      client.options.cwd,
      ...command,
    );
    const pid = Number(tmux('display-message', '-p', '#{pane_pid}'));
    try {
      const terminal = terminalOf(client, tmux);
      await terminal.waitFor('accept edits on');
      return await work(terminal);
    } finally {
      spawnSync('tmux', ['-L', socket, 'kill-server'], { env: { PATH: process.env.PATH } });
      await ended(pid);
    }
  });
}

/** The client writes to its home as it leaves, which must be over before that folder is removed. */
async function ended(pid: number) {
  for (let tries = 0; tries < 50; tries++, await sleep(100)) {
    try {
      process.kill(pid, 0);
    } catch {
      return;
    }
  }
}
