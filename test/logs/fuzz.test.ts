import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadRequests } from '../../src/ledger/load.ts';
import { teamRows } from '../../src/ledger/team-rows.ts';
import { createPricer } from '../../src/pricing/pricer.ts';
import { defaultConfig } from '../../src/store/config.ts';
import { scratch } from '../support/scratch.ts';
import { jsonLines } from './support.ts';

const timestamp = '2026-06-01T10:00:00Z';
const usage = { input_tokens: 9, output_tokens: 1, inputTokens: 9, outputTokens: 1, promptTokens: 9 };
const SAMPLES = {
  claude: [
    {
      type: 'assistant',
      timestamp,
      message: { id: 'm', model: 'x', usage: { ...usage, iterations: [{ type: 'compaction' }] } },
    },
  ],
  codex: [
    { type: 'session_meta', timestamp, payload: { id: 'a', forked_from_id: 'b' } },
    {
      type: 'event_msg',
      timestamp: '2026-06-02',
      payload: { type: 'token_count', info: { total_token_usage: usage, last_token_usage: usage } },
    },
  ],
  copilot: [
    { type: 'assistant.message', timestamp, data: { messageId: 'm', content: 'x', model: 'x' } },
    { type: 'session.shutdown', data: { modelMetrics: { x: { usage } } } },
  ],
  'Codex record': [
    {
      type: 'token_usage_record',
      timestamp,
      payload: { response_id: 'r', thread_id: 'a', model: 'x', usage },
    },
    {
      type: 'event_msg',
      payload: { type: 'thread_settings_applied', thread_settings: { service_tier: 'fast' } },
    },
    { type: 'compacted', payload: { compaction_response_id: 'r' } },
  ],
  'Copilot record': [
    {
      type: 'session.usage_record',
      timestamp,
      data: { usage: { apiCallId: 'c', model: 'x', inputTokens: 9 } },
    },
    { type: 'session.compaction_complete', data: { compactionTokensUsed: { model: 'x', input: 9 } } },
    { type: 'session.shutdown', data: { modelMetrics: { x: { requests: { count: 2 }, usage } } } },
  ],
  gemini: [
    { sessionId: 's', projectHash: 'h', startTime: timestamp, kind: 'main' },
    { id: 'm', timestamp, type: 'gemini', model: 'x', tokens: { input: 9, cached: 1, thoughts: 1 } },
    { $set: { messages: [{ id: 'n', type: 'gemini', content: [{ text: 'x' }] }] } },
  ],
  telemetry: [
    {
      spanId: 's',
      startTime: [1, 2],
      attributes: { 'gen_ai.operation.name': 'chat', 'gen_ai.usage.input_tokens': 1 },
    },
  ],
  journal: [
    { kind: 0, v: { requests: [] } },
    { kind: 2, k: ['requests'], i: 0, v: [{ timestamp: 1, result: usage }] },
    { kind: 1, k: ['requests', 0, 'response'], v: [] },
  ],
  cursor: [{ role: 'assistant', message: { content: [{ text: 'x', input: { a: 'b' } }] } }],
  export: [
    {
      uuid: 'c',
      created_at: timestamp,
      chat_messages: [{ uuid: 'm', sender: 'assistant', content: [{ text: 'x' }] }],
    },
  ],
};

/** Puts `odd` in place of the value that is `target` steps into the lines. */
function mutated(lines: object[], target: number, odd: unknown) {
  let step = 0;
  return JSON.parse(JSON.stringify(lines, (key, value) => (key !== '' && step++ === target ? odd : value)));
}

it.each(Object.entries(SAMPLES))('takes any value in any field of a %s log', (_, lines) => {
  const file = join(scratch(), 'log.jsonl');
  const pricer = createPricer(defaultConfig());
  const odd = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom(-1, 1e300, '', { toString: 1 }));
  fc.assert(
    fc.property(fc.nat(30), odd, (target, value) => {
      writeFileSync(file, jsonLines(lines[0], ...mutated(lines, target, value)));
      const requests = loadRequests({ inputs: [file], warn: expect.unreachable });
      for (const row of teamRows(requests, pricer)) {
        const counts = [row.inputTokens, row.outputTokens, row.cacheReadTokens, row.cacheWriteTokens];
        expect(counts.every((count) => Number.isInteger(count) && count >= 0)).toBe(true);
      }
    }),
    { seed: 3, numRuns: 200 },
  );
});
