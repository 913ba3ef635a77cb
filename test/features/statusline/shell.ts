import { execFileSync, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { expect, onTestFinished } from 'vitest';
import { cleanEnv } from '../../support/cli.ts';
import { CCO_BIN } from '../../support/plugin.ts';
import { eventually } from './support.ts';

/** Runs cco in a tmux server of its own. When cco ends, the pane shows its status and the terminal's modes. */
export function inTerminal(args: string[], columns: number, rows = 24) {
  const socket = ['-u', '-L', `cco-${randomUUID()}`];
  const env = cleanEnv({ LANG: 'C.UTF-8' });
  const tmux = (...words: string[]) => execFileSync('tmux', [...socket, ...words], { env, encoding: 'utf8' });
  const script = `sh -c 'echo $$ > "$HOME/pid"; exec "$@"' sh "$@"; echo "status $? $(stty -a | grep -ow -- '-*icanon')"; sleep 120`;
  const command = ['sh', '-c', script, 'sh', process.execPath, CCO_BIN, ...args];
  tmux('-f', '/dev/null', 'new-session', '-d', '-x', `${columns}`, '-y', `${rows}`, ...command);
  onTestFinished(() => void spawnSync('tmux', [...socket, 'kill-server'], { env }));

  const screen = () => tmux('capture-pane', '-p');
  async function waitFor(wanted: string | RegExp) {
    await eventually(() => expect(screen()).toMatch(wanted));
    return screen();
  }
  return {
    waitFor,
    press: (...keys: string[]) => tmux('send-keys', ...keys),
    resize: (width: number, height: number) => tmux('resize-window', '-x', `${width}`, '-y', `${height}`),
    async expectRestored(status: number) {
      await waitFor(`status ${status} icanon`);
      expect(tmux('display-message', '-p', '#{alternate_on} #{cursor_flag} #{wrap_flag}')).toBe('0 1 1\n');
    },
  };
}
