import { expect, it } from 'vitest';
import { COMMAND_HOOKS, interactive, MODULE, NO_TMUX, read, write } from '../kit/index.ts';
import { scratch } from '../support/scratch.ts';
import { errorsIn, machine } from './support.ts';
import { describeWithoutNode } from './without-node.ts';

describeWithoutNode('with no Node', scratch, 'there is none on the PATH');

it.each([MODULE, COMMAND_HOOKS])(
  'takes an event larger than a pipe with no Node, on $name',
  async (target) => {
    const { client, cwd } = machine(target, { env: { PATH: scratch() } });
    const turn = await client.run('Go.', [write(`${cwd}/big.txt`, 'a long line of text\n'.repeat(15_000))]);
    expect(errorsIn(turn)).toEqual([]);
  },
);

it.skipIf(NO_TMUX)('shows the notice, and no error, in the terminal', async () => {
  const { client, file } = machine(MODULE, { env: { PATH: scratch() } });
  const screen = await interactive(client, async (terminal) => {
    await terminal.submit('Go.', [read(file(0))]);
    await terminal.waitFor('Done.');
    await terminal.submit('/cco-report');
    return terminal.waitFor('/cco-report needs Node');
  });
  expect(screen).toContain('Reports, the read cache');
  expect(screen).not.toMatch(/error/i);
});
