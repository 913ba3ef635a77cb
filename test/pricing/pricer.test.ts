import { expect, it } from 'vitest';
import { createPricer } from '../../src/pricing/pricer.ts';
import { totalsOf } from '../../src/pricing/totals.ts';
import { defaultConfig } from '../../src/store/config.ts';

const pricer = createPricer(defaultConfig());
const on = (day: string) => Date.parse(day);
const usage = (model: string, counts = {}) => ({
  model,
  at: on('2026-12-01'),
  inputTokens: 0,
  outputTokens: 0,
  cacheReadTokens: 0,
  cacheWriteTokens: 0,
  cacheWrite1hTokens: 0,
  ...counts,
});
const input = { inputTokens: 100_000 };

it.each([
  ['an hour of cache', 'claude-sonnet-4-6', { cacheWriteTokens: 1e5, cacheWrite1hTokens: 1e5 }, 0.6],
  ['five minutes of cache', 'claude-sonnet-4-6', { cacheWriteTokens: 1e5 }, 0.375],
  ['a point release, not as its prefix', 'claude-opus-5-5', input, 0.4],
  ['a dated id', 'claude-sonnet-4-5-20250929', input, 0.3],
  ['a Vertex id', 'claude-sonnet-4-5@20250929', input, 0.3],
  ['a dotted id', 'claude-sonnet-4.5', input, 0.3],
  ['an old-style id', 'claude-3-5-haiku-20241022', input, 0.08],
  ['a window suffix', 'claude-opus-5[1m]', input, 0.5],
  ['a global Bedrock id', 'global.anthropic.claude-sonnet-4-5-20250929-v1:0', input, 0.3],
  ['a plain Bedrock id', 'anthropic.claude-opus-5', input, 0.5],
  ['a regional Bedrock id', 'us.anthropic.claude-sonnet-4-5-20250929-v1:0', input, 0.33],
  ['a regional id from before the premium', 'eu.anthropic.claude-sonnet-4-20250514-v1:0', input, 0.3],
  ['inference kept in the US', 'claude-opus-4-6', { ...input, usOnly: true }, 0.55],
  ['fast mode', 'claude-opus-5', { cacheReadTokens: 1e5, fast: true }, 0.1],
  ['web searches', 'claude-opus-5', { webSearches: 3 }, 0.03],
  ['a prompt at the long-context line', 'claude-sonnet-4-5', { inputTokens: 2e5 }, 0.6],
  ['all of a long request', 'claude-sonnet-4-5', { cacheReadTokens: 3e5, outputTokens: 1e4 }, 0.18 + 0.225],
  ['a long request before the tier ended', 'claude-opus-4-6', { inputTokens: 3e5, at: on('2026-03-12') }, 3],
  ['a long request after it ended', 'claude-opus-4-6', { inputTokens: 3e5, at: on('2026-03-13') }, 1.5],
  [
    'cache reads before a price cut',
    'claude-sonnet-5-5',
    { cacheReadTokens: 1e6, at: on('2026-10-06') },
    0.2,
  ],
  ['cache reads after it', 'claude-sonnet-5-5', { cacheReadTokens: 1e6 }, 0.1],
])('prices %s', (_what, model, counts, usd) => {
  expect(pricer.cost(usage(model, counts))).toBeCloseTo(usd, 9);
});

it('names a model it does not know', () => {
  const requests = ['claude-opus-5-5', 'claude-opus-5-9', 'constructor'].map((model) => usage(model, input));
  expect(totalsOf(requests, pricer)).toMatchObject({
    costUsd: 0.4,
    unpricedModels: ['claude-opus-5-9', 'constructor'],
  });
});

it("uses the user's prices and aliases", () => {
  const profile = 'arn:aws:bedrock:us-east-1:1:application-inference-profile/abc';
  const own = createPricer({
    'pricing.models': { 'My-Model': { input: 1, output: 2 } },
    'pricing.aliases': { [profile]: 'claude-opus-5' },
  });
  expect(own.cost(usage('my-model', { ...input, outputTokens: 1e6 }))).toBeCloseTo(2.1);
  expect(own.cost(usage(profile, input))).toBeCloseTo(0.5);
});
