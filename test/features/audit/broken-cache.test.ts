import { rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { expect, test } from 'vitest';
import { DAY, MINUTE } from '../../../src/base/time.ts';
import { command } from '../../../src/features/audit/command.ts';
import type { Finding } from '../../../src/features/audit/index.ts';
import { ClaudeLog, type Reply } from '../../support/claude-log.ts';
import { writeFiles } from '../../support/scratch.ts';
import { runner, times } from './support.ts';

const audit = runner('audit', command);
const broken = async (): Promise<Finding> => (await audit.json('cache-broken')).finding;

/** The usage of a request of `size` tokens, the `step`th of a conversation that grows by `growth` each time. */
type Gateway = (size: number, step: number, growth: number) => Reply;

const reading = (cacheRead: number, size: number): Reply => ({ cacheRead, cacheWrite: size - cacheRead });
const working: Gateway = (size, step, growth) => reading(step === 0 ? 0 : size - growth, size);
const stuck: Gateway = (size) => reading(9000, size);
const absent: Gateway = (input) => ({ input });
const losing =
  (every: number): Gateway =>
  (size, step, growth) =>
    step % every === 0 ? reading(0, size) : working(size, step, growth);

function converse(
  gateway: Gateway,
  { requests = 200, start = 30_000, growth = 300, pause = 0, ...place } = {} as Record<string, number>,
) {
  const log = new ClaudeLog({ at: Date.now() - 2 * DAY, ...place }).prompt('go');
  times(requests, (step) =>
    log.reply({ output: 50, ...gateway(start + step * growth, step, growth) }).wait(pause),
  );
  return log;
}

test.each<[string, Gateway, string]>([
  ['reads stuck at the prefix, and the rest written', stuck, 'Only the start was read'],
  [
    'reads stuck at the prefix, and the rest uncached',
    (size) => ({ cacheRead: 9000, input: size - 9000 }),
    'Only the start was read',
  ],
  ['no reads and no writes', absent, 'Nothing was read or written'],
  ['writes that are never read', (size) => reading(0, size), 'Written, but nothing was read'],
  [
    "an hour's writes that are never read",
    (size) => ({ cacheWrite: size, usage: { cache_creation: { ephemeral_1h_input_tokens: size } } }),
    'Written, but nothing was read',
  ],
  [
    'only the prefix written, every time',
    (size) => ({ cacheWrite: 9000, input: size - 9000 }),
    'Written, but nothing was read',
  ],
  [
    'reads that stop growing halfway',
    (size, step, growth) => (step < 100 ? working(size, step, growth) : reading(59_700, size)),
    'Only the start was read',
  ],
  ['every second request lost', losing(2), 'Lost between requests that worked'],
  ['every fifth request lost', losing(5), 'Lost between requests that worked'],
  [
    'eight accounts taken in turn',
    (size, step, growth) => reading(step < 8 ? 0 : size - 8 * growth, size),
    'Only the start was read',
  ],
])('%s is a finding, with its cost', async (_, gateway, symptom) => {
  const { file } = converse(gateway);
  const { findings, spendUsd } = await audit.json();
  const finding: Finding = findings[0];
  expect(findings).toHaveLength(1);
  expect(finding).toMatchObject({ id: 'cache-broken', fix: { applied: false } });
  expect(finding.fix.summary).toContain('proxy or gateway');
  expect(finding.evidence[1]?.label).toBe(symptom);

  rmSync(file);
  const healthy = await audit.json(`--input "${converse(working).file}"`);
  expect(healthy.findings).toEqual([]);
  expect(finding.periodUsd / (spendUsd - healthy.spendUsd)).toBeCloseTo(1, 1);
});

test('is found in ten requests, and across conversations too short to show it alone', async () => {
  const { file } = converse(absent, { requests: 10, start: 60_000 });
  expect(await broken()).toBeDefined();
  rmSync(file);
  const files = Array.from({ length: 8 }, () => converse(absent, { requests: 3 }).file);
  expect((await audit.json(files.map((one) => `--input "${one}"`).join(' '))).findings[0].id).toBe(
    'cache-broken',
  );
});

test('one broken session is found among healthy ones that run beside it', async () => {
  times(8, () => converse(working, { requests: 30 }));
  const { sessionId } = converse(stuck, { requests: 30 });
  expect((await broken()).examples).toMatchObject([{ sessionId }]);
});

test('a prompt that changes at every request is blamed on the way there, and counted once', async () => {
  const log = new ClaudeLog().prompt('go');
  times(60, (step) => {
    const usage = { cache_creation_input_tokens: 40_000 + step * 300 };
    const diagnostics = { cache_miss_reason: { type: 'system_changed' } };
    const message = { id: `m${step}`, model: 'claude-sonnet-4-6', usage, diagnostics };
    log.line({ type: 'assistant', requestId: `r${step}`, message });
  });
  expect((await audit.json()).findings.map(({ id }: Finding) => id)).toEqual(['cache-broken']);
});

test.each<[string, Gateway, Record<string, number>]>([
  ['a cache that works', working, {}],
  ['large new results', working, { growth: 20_000, requests: 8, start: 5000 }],
  ['an occasional miss', losing(15), {}],
  ['requests too far apart for any cache', (size) => reading(0, size), { pause: 6 * MINUTE }],
  ['prompts too small to cache', absent, { start: 500, growth: 10 }],
  [
    'a provider that reads in blocks and reports no writes',
    (size, _, growth) => ({ cacheRead: size - growth - 100, input: growth + 100 }),
    {},
  ],
  [
    'a gateway that counts cached tokens as input too',
    (size, _, growth) => ({ cacheRead: size - growth, input: size }),
    {},
  ],
  [
    'two models in turn',
    (size, step) => ({ ...reading(0, size), model: step % 2 ? 'claude-opus-4-6' : 'claude-sonnet-4-6' }),
    {},
  ],
])('%s is no broken cache', async (_, gateway, options) => {
  converse(gateway, options);
  expect((await audit.json('cache-broken')).silent).toEqual({ id: 'cache-broken', reason: 'nothing-found' });
});

test('names the setting that turned the cache off', async () => {
  converse(absent);
  writeFiles(homedir(), { '.claude/settings.json': '{"env":{"DISABLE_PROMPT_CACHING":"1"}}' });
  expect((await broken()).fix.steps).toEqual([expect.stringContaining('Remove DISABLE_PROMPT_CACHING')]);
});

test('is shown as done once the cache works again', async () => {
  converse(stuck);
  converse(working, { at: Date.now() - DAY });
  expect((await broken()).fix).toMatchObject({ applied: true, done: 'The cache has worked again since.' });
});

test('is named even where the model has no price', async () => {
  converse((input) => ({ input, model: 'team-default' }));
  expect(await audit.words()).toContain('The prompt cache is not working for 199 requests with no price');
});
