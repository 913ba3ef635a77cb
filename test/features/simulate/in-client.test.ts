import { expect, test } from 'vitest';
import { conversationOf } from '../../../src/features/simulate/conversation.ts';
import { folding } from '../../../src/features/simulate/cutters.ts';
import { LISTING_CHARS } from '../../../src/features/simulate/own-text.ts';
import { replay } from '../../../src/features/simulate/replay.ts';
import { readThreads } from '../../../src/logs/claude/read-threads.ts';
import { createPricer } from '../../../src/pricing/pricer.ts';
import { defaultConfig, updateConfig } from '../../../src/store/config.ts';
import { agent, bash, Client, MODULE } from '../../kit/index.ts';
import { scratch } from '../../support/scratch.ts';
import { foldsOf, logOf, project } from '../fold/support.ts';

test('the listings are charged at what they add to the requests of the real client', async () => {
  const cwd = scratch();
  const sizes = async (options: object) => {
    const turn = await new Client(MODULE, { cwd, ...options }).run('yes', [agent('Look around', [])]);
    return turn.requests.map(({ body }) => JSON.stringify(body).length);
  };
  const [withPlugin, without] = [await sizes({}), await sizes({ plugin: false })];
  for (const [index, charged] of [LISTING_CHARS.main, LISTING_CHARS.subagent].entries()) {
    const added = withPlugin[index] - without[index];
    expect(added).toBeLessThanOrEqual(charged);
    expect(added).toBeGreaterThan(charged / 2);
  }
});

test("a replay foresees the real client's fold, overstates no saving, and does not make that fold again", async () => {
  const config = { ...defaultConfig(), 'fold.atTokens': 90_000 };
  const pricer = createPricer(config);
  const { client, reads } = project();
  const script = [...reads(0, 8), ...Array.from({ length: 10 }, () => bash('true'))];
  const run = async (enabled: boolean) => {
    updateConfig({ 'fold.enabled': enabled, 'fold.atTokens': config['fold.atTokens'] });
    const turn = await client.run(`Go, ${enabled}.`, script);
    const conversation = conversationOf(readThreads(logOf(turn))[0], () => true, pricer);
    // A scripted model fetches nothing again.
    const uncharged = { ...conversation, flat: { requests: 0, tokens: 0 } };
    const cutter = folding(config, pricer, conversation.turns);
    const sizes: number[] = [];
    const { savedUsd } = replay(uncharged, (logged, size, context) => {
      const cut = cutter(logged, size, context);
      if (cut) sizes.push(size + cut.change);
      return cut;
    });
    return { turn, sizes, savedUsd };
  };
  // The first session leaves the system prompt and tools cached for both of the others.
  await client.run('Hello.', []);
  const [off, on] = [await run(false), await run(true)];

  expect([off.sizes.length, foldsOf(on.turn).length, on.sizes.length]).toEqual([1, 1, 0]);
  const folded = on.turn.requests.find(({ text }) => text.includes('[folded'));
  expect(off.sizes[0] / Number(folded?.tokens)).toBeCloseTo(1, 2);
  // The scripted API keeps the first message cached across a fold, which the replay does not count on.
  expect(off.savedUsd).toBeGreaterThan(0);
  expect(off.savedUsd).toBeLessThanOrEqual(off.turn.costUsd - on.turn.costUsd);
});
