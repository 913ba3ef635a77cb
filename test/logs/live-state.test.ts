import { appendFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { HOUR } from '../../src/base/time.ts';
import { readLiveState } from '../../src/logs/claude/live-state.ts';
import { ClaudeLog } from '../support/claude-log.ts';

describe("a conversation's live state", () => {
  it('is empty before its log exists', () => {
    expect(readLiveState(new ClaudeLog().file)).toEqual({});
  });

  it('is that of the latest response, past a large result, a side chain and a torn line', () => {
    const usage = { cache_creation: { ephemeral_1h_input_tokens: 100 } };
    const log = new ClaudeLog().reply({ model: 'claude-opus-4-6', cacheWrite: 100, usage });
    const lastRequestAt = log.at;
    log.tool('Read', {}, 'x'.repeat(500_000), { input: 5, cacheRead: 1000 });
    log.reply({ input: 7, line: { isSidechain: true } });
    appendFileSync(log.file, '{"type":"assistant","message":{"usage"');
    const expected = {
      model: 'claude-sonnet-4-6',
      contextTokens: 1005,
      lastRequestAt,
      cacheLifetimeMs: HOUR,
    };
    expect(readLiveState(log.file)).toEqual(expected);
  });

  it('passes over the copies that follow a fold', () => {
    const log = new ClaudeLog().reply({ cacheRead: 150_000 }).compaction(150_000, 20_000);
    log.reply({ line: { copyOf: 'u1' } });
    expect(readLiveState(log.file)).toMatchObject({ contextTokens: 20_000, compacted: true });
  });

  it('has the size that a compaction left', () => {
    const log = new ClaudeLog().reply({ cacheRead: 150_000 }).compaction(150_000, 20_000);
    expect(readLiveState(log.file)).toMatchObject({ contextTokens: 20_000, compacted: true });
    expect(readLiveState(log.reply({ input: 21_000 }).file)).toEqual(
      expect.not.objectContaining({ compacted: true }),
    );
  });
});
