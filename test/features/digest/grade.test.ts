import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scoreOf } from '../../../src/features/digest/avoidable.ts';
import { command } from '../../../src/features/digest/command.ts';
import { ClaudeLog } from '../../support/claude-log.ts';
import { runner, Talk, times } from '../audit/support.ts';

const digest = runner('digest', command);
const model = 'claude-opus-4-6';

test('the same work is graded lower the longer its sessions, and the larger its bill', async () => {
  const digests = [];
  for (const sessions of [28, 7, 2]) {
    const cwd = `/work/in-${sessions}-sessions`;
    times(sessions, () => new Talk({ model, cwd }).work(560 / sessions, 8000));
    digests.push(await digest.json(`--project ${cwd}`));
  }
  const [short, middling, huge] = digests;
  expect(huge.costUsd).toBeGreaterThan(short.costUsd * 3);
  expect(short.grade).toBe('S');
  expect(middling.score).toBeLessThan(short.score);
  expect(huge.score).toBeLessThan(middling.score);
  expect(huge.grade).toMatch(/[DF]/);
  expect(await digest.words('--project /work/in-2-sessions')).toMatch(
    /of the bill was avoidable.*Long contexts/,
  );
});

test('a huge context lowers the grade also where the log does not show what filled it', async () => {
  const log = new ClaudeLog().prompt('go');
  times(280, (step) =>
    log.reply({
      model,
      text: 'ok',
      output: 300,
      cacheRead: step && 17_000 + step * 3000,
      cacheWrite: step ? 3000 : 20_000,
    }),
  );
  expect((await digest.json()).grade).toMatch(/[DF]/);
});

test('the score never rises with the avoidable share', () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  fc.assert(
    fc.property(share, share, (a, b) => scoreOf(Math.min(a, b)) >= scoreOf(Math.max(a, b))),
    { seed: 13 },
  );
  expect([0, 0.1, 0.3, 0.5, 1].map(scoreOf)).toEqual([100, 81, 49, 25, 0]);
});

test('a broken cache fails, and leads to its finding for the same days', async () => {
  const log = new ClaudeLog().prompt('go');
  times(60, (step) => log.reply({ input: 40_000 + step * 300 }));
  const { grade, from, to } = await digest.json();
  expect(grade).toBe('F');
  expect(await digest.text()).toContain(`Next: cco audit cache-broken --since ${from} --until ${to}`);
});

test('the choice of a costlier model is not held against the work', async () => {
  new Talk({ model: 'claude-fable-5', effort: 'max', output: 600 }).work(60);
  expect(await digest.json()).toMatchObject({ score: 100, avoidable: [] });
});

test('work whose logs are gone gets no grade, rather than a good one', async () => {
  const { file } = new Talk({ model }).work(200, 8000).log;
  await digest.json();
  rmSync(file);
  expect(await digest.json()).toMatchObject({ requests: 200, grade: null, ungraded: 'no-logs' });
});

test('says at the top why its period is shorter than that of the other reports', async () => {
  new Talk().work(30);
  expect((await digest.text()).split('\n')[1]).toContain('7 days where the other reports cover 30');
  expect(await digest.text('30')).not.toContain('other reports');
});
