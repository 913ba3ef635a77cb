import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { configFile, loadConfig } from '../../src/store/config.ts';
import { readFaults } from '../../src/store/faults.ts';
import { dataPath } from '../../src/store/paths.ts';
import { bash, COMMAND_HOOKS, MODULE, read } from '../kit/index.ts';
import { writeFiles } from '../support/scratch.ts';
import { longSession } from './saving.ts';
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
    it('folds and trims', async () => {
      expect(await longSession(MODULE, { env: { PATH: path() } })).toMatchObject({
        folded: true,
        trimmed: true,
      });
    });

    it('answers /cco-fold and /cco-trim, and changes a setting beside its comment', async () => {
      writeFiles(dataPath(), { 'config.json': '{\n  // Mine.\n  "fold.atTokens": "77k",\n}\n' });
      const { client } = machine(MODULE, { env: { PATH: path() } });
      const [fold, trim] = await client.session(async (send) => [
        await send('/cco-fold'),
        await send('/cco-trim off'),
      ]);
      expect(client.api.requests).toEqual([]);
      expect(fold.text).toContain('77k');
      expect(trim.text).not.toContain('Node');
      expect(loadConfig()['trim.enabled']).toBe(false);
      expect(readFileSync(configFile(), 'utf8')).toContain('// Mine.');
    });

    it('does nothing when it is turned off, also in a file with comments', async () => {
      writeFiles(dataPath(), { 'config.json': '{ "module.enabled": false, /* for now */ }' });
      const { turn, ...saved } = await longSession(MODULE, { env: { PATH: path() } });
      expect(saved).toEqual({ folded: false, trimmed: false });
      expect(nodeNoticesIn(turn)).toEqual([expect.stringContaining('cco is off')]);
    });
  });
}
