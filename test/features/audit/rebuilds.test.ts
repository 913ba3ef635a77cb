import { expect, test } from 'vitest';
import { MINUTE } from '../../../src/base/time.ts';
import { detectRebuild, findRebuilds } from '../../../src/context/rebuilds.ts';
import type { RequestRecord } from '../../../src/logs/record.ts';
import { createPricer } from '../../../src/pricing/pricer.ts';
import { defaultConfig } from '../../../src/store/config.ts';

const pricer = createPricer(defaultConfig());
const FOR_AN_HOUR = { cacheWrite1hTokens: 100_000 };

function request(minute: number, fields: Partial<RequestRecord> = {}): RequestRecord {
  const place = { id: `m${minute}`, sessionId: 's', project: '', file: '', offset: 0 };
  const tokens = {
    inputTokens: 0,
    outputTokens: 0,
    cacheReadTokens: 0,
    cacheWriteTokens: 100_000,
    cacheWrite1hTokens: 0,
  };
  const at = Date.UTC(2026, 5, 1) + minute * MINUTE;
  return { ...place, ...tokens, agent: 'claude-code', model: 'claude-sonnet-4-6', at, ...fields };
}

test('the extra cost is the write less the read that it replaced', () => {
  expect(detectRebuild(request(0), request(6), pricer)?.extraUsd).toBeCloseTo(0.375 - 0.03);
  expect(detectRebuild(request(0), request(6, FOR_AN_HOUR), pricer)?.extraUsd).toBeCloseTo(0.6 - 0.03);
});

test('new content is not counted as rebuilt', () => {
  const grown = request(6, { cacheReadTokens: 20_000, cacheWriteTokens: 130_000 });
  expect(detectRebuild(request(0), grown, pricer)?.tokens).toBe(80_000);
});

test.each([
  ['expired', request(0), request(6, { cacheMissReason: 'system_changed' })],
  ['system', request(0, FOR_AN_HOUR), request(59, { cacheMissReason: 'system_changed' })],
  ['expired', request(0, FOR_AN_HOUR), request(61)],
  ['model', request(0), request(1, { model: 'claude-opus-4-6' })],
  ['tools', request(0), request(1, { cacheMissReason: 'tools_changed' })],
  ['unknown', request(0), request(1, { cacheMissReason: 'unavailable' })],
])('names the cause %s (case %#)', (cause, previous, next) => {
  expect(detectRebuild(previous, next, pricer)?.cause).toBe(cause);
});

test.each([
  ['a hit that carries a miss reason', { cacheReadTokens: 100_000, cacheMissReason: 'model_changed' }],
  ['a rewritten last turn', { cacheReadTokens: 95_000, cacheWriteTokens: 6000 }],
  ['a compaction', { cacheWriteTokens: 30_000 }],
])('%s is no rebuild', (_, fields) => {
  expect(detectRebuild(request(0), request(1, fields), pricer)).toBeUndefined();
});

test('a model with no price gives a rebuild with no cost', () => {
  const rebuild = detectRebuild(request(0, { model: 'x' }), request(6, { model: 'x' }), pricer);
  expect(rebuild).toMatchObject({ tokens: 100_000, extraUsd: undefined });
});

test('conversations are compared only with themselves', () => {
  const requests = [request(9), request(1, { agentId: 'a' }), request(2, { sessionId: 't' }), request(0)];
  expect(findRebuilds(requests, pricer).map(({ request, idleMs }) => [request.id, idleMs])).toEqual([
    ['m9', 9 * MINUTE],
  ]);
});
