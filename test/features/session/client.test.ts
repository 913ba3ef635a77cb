import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { agent, Client, COMMAND_HOOKS, OLDEST, read } from '../../kit/index.ts';
import { ccoJson } from '../../support/cli.ts';
import { scratch } from '../../support/scratch.ts';

describe.each([OLDEST, COMMAND_HOOKS])('on $name', (target) => {
  it.each(['claude-sonnet-4-6', 'claude-opus-4-6', 'claude-haiku-4-5'])(
    'a session on %s costs what the client says',
    async (model) => {
      const cwd = scratch({ 'a.txt': 'alpha', 'b.txt': 'beta' });
      const turn = await new Client(target, { cwd, model, plugin: false }).run('Go', [
        read(join(cwd, 'a.txt')),
        agent('Look at b', [read(join(cwd, 'b.txt'))]),
      ]);
      const session = ccoJson(['session', turn.sessionId]);
      expect(turn.costUsd).toBeGreaterThan(0);
      expect(session.costUsd).toBeCloseTo(turn.costUsd, 6);
      expect(session.files).toHaveLength(2);
    },
  );
});
