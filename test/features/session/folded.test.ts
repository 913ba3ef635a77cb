import { expect, it } from 'vitest';
import { OWN_LISTING_CHARS } from '../../../src/context/sizes.ts';
import { readThreads } from '../../../src/logs/claude/read-threads.ts';
import { updateConfig } from '../../../src/store/config.ts';
import { bash, Client, MODULE, read } from '../../kit/index.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { scratch } from '../../support/scratch.ts';
import { logOf, project } from '../fold/support.ts';

it('a folded session shows its bill and its context, and claims what the same work costs more without cco', async () => {
  updateConfig({ 'fold.atTokens': 120_000 });
  const work = async (options: object) => {
    const { client, reads } = project(options);
    return client.run('Go.', [...reads(0, 11), ...Array.from({ length: 16 }, (_, n) => bash(`echo ${n}`))]);
  };
  const folded = await work({});
  const prompts = readThreads(logOf(folded))[0].steps.filter((step) => step.kind === 'prompt');
  expect(prompts.filter(({ origin }) => origin === 'human').map(({ text }) => text)).toEqual(['Go.']);
  expect(prompts.length).toBeGreaterThan(1);

  const { costUsd, contextTokens, files, parts, savings } = ccoJson(['session', folded.sessionId]);
  expect(costUsd).toBeCloseTo(folded.costUsd, 6);
  expect(contextTokens).toBe(folded.last.tokens);
  expect(files.map(({ reads }: { reads: number }) => reads)).toEqual(Array(11).fill(1));
  expect(parts.attachment).toBeLessThan(costUsd / 10);

  const plain = await work({ plugin: false, home: scratch() });
  const reallySaved = plain.costUsd - folded.costUsd;
  expect(savings.folds).toBe(1);
  // The size before a fold is an estimate, and the scripted API counts fewer tokens a character than the model.
  expect(Math.abs(savings.netUsd / reallySaved - 1)).toBeLessThan(0.15);
});

it('claims nothing for a 209-byte file read twice, and counts the text that the plugin adds', async () => {
  updateConfig({ 'trim.enabled': false });
  const cwd = scratch({ 'small.txt': `${'x'.repeat(208)}\n` });
  const script = [read(`${cwd}/small.txt`), read(`${cwd}/small.txt`)];
  const turn = await new Client(MODULE, { cwd }).run('yes', script);
  const { savings, cacheHitRate } = ccoJson(['session', turn.sessionId]);
  expect(cacheHitRate).toBeGreaterThan(0.5);
  expect(savings).toMatchObject({ withheldReads: 0, withheldUsd: 0, foldedUsd: 0 });
  expect(savings.netUsd).toBeLessThan(0);
  expect(cco(['session', turn.sessionId]).stdout).toContain(
    'Saved by cco: nothing yet; its own text cost <$0.01.',
  );

  const plain = await new Client(MODULE, { cwd, plugin: false }).run('yes', []);
  const added = JSON.stringify(turn.requests[0].body).length - JSON.stringify(plain.last.body).length;
  expect(Math.abs(added - OWN_LISTING_CHARS.main)).toBeLessThan(OWN_LISTING_CHARS.main / 4);
});
