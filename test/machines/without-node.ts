import { describe, expect, it } from 'vitest';
import { updateConfig } from '../../src/store/config.ts';
import { readFaults } from '../../src/store/faults.ts';
import { bash, COMMAND_HOOKS, MODULE, read } from '../kit/index.ts';
import { errorsIn, machine, nodeNoticesIn } from './support.ts';

/** What must hold wherever the client's PATH has no Node that cco can use. `found` is how cco words that. */
export function describeWithoutNode(title: string, path: () => string, found: string) {
  describe.each([MODULE, COMMAND_HOOKS])(`${title}, on $name`, (target) => {
    it('shows no error, and says once what needs Node', async () => {
      const { client, file } = machine(target, { env: { PATH: path() } });
      const first = await client.run('Go.', [read(file(0)), read(file(0)), read('/absent'), bash('true')]);
      expect(errorsIn(first)).toEqual([]);
      expect(first.last.text).not.toContain('Node 20');
      expect(nodeNoticesIn(first)).toEqual([expect.stringContaining(`Node 20 or later, and ${found}`)]);
      expect(nodeNoticesIn(await client.run('Again.'))).toEqual([]);
      expect(readFaults()).toEqual([]);
    });

    it.each(['/cco', '/cco:cco-report --json', '/cco-doctor'])(
      'answers %s with no request',
      async (typed) => {
        const turn = await machine(target, { env: { PATH: path() } }).client.run(typed);
        expect(turn.requests).toEqual([]);
        expect(turn.text).toContain(`Node 20 or later, and ${found}`);
      },
    );
  });

  describe(`${title}, the module`, () => {
    it('stays out of the way when it is turned off', async () => {
      updateConfig({ 'module.enabled': false });
      const { client, file } = machine(MODULE, { env: { PATH: path() } });
      const turn = await client.run('Go.', [read(file(0))]);
      expect(errorsIn(turn)).toEqual([]);
      expect(nodeNoticesIn(turn)).toEqual([expect.stringContaining('cco is off')]);
    });
  });
}
