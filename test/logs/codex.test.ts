import { rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadRequests } from '../../src/ledger/load.ts';
import { ccoJson } from '../support/cli.ts';
import { inHome, jsonLines, totals } from './support.ts';

const DAY = 86_400;
const line = (second: number, type: string, payload: object) => ({
  timestamp: new Date(Date.UTC(2026, 5, 1) + second * 1000).toISOString(),
  type,
  payload,
});
const meta = (second: number, id: string, rest = {}) =>
  line(second, 'session_meta', { id, cwd: '/app', ...rest });
const model = (name: string, rest = {}) => line(0, 'turn_context', { model: name, ...rest });
const event = (second: number, info) => line(second, 'event_msg', { type: 'token_count', info });
const sum = (second: number, input_tokens: number) => event(second, { total_token_usage: { input_tokens } });
const session = (name: string, ...lines: object[]) =>
  inHome({ [`.codex/sessions/2026/06/01/rollout-${name}.jsonl`]: jsonLines(...lines) });
const inputs = () => loadRequests().map((request) => [request.sessionId, request.inputTokens]);

it('charges reasoning and cached tokens once', () => {
  const usage = {
    input_tokens: 1000,
    cached_input_tokens: 800,
    output_tokens: 500,
    reasoning_output_tokens: 200,
  };
  session(
    'a',
    meta(0, 'a'),
    model('gpt-5.3-codex'),
    event(9, { total_token_usage: usage, last_token_usage: usage }),
  );
  const report = ccoJson(['usage']).totals;
  expect(report).toMatchObject({ inputTokens: 200, cacheReadTokens: 800, outputTokens: 500 });
  expect(report.costUsd).toBeCloseTo(0.00749, 8);
});

it('skips repeats and empty events, and takes a falling sum as a restart', () => {
  session('a', meta(0, 'a'), event(1, null), sum(2, 60), sum(3, 60), sum(4, 100), sum(5, 60));
  expect(loadRequests().map((request) => request.inputTokens)).toEqual([60, 40, 60]);
});

it('follows a change of model and of service tier', () => {
  session(
    'a',
    meta(0, 'a'),
    sum(1, 1),
    model('gpt-5'),
    sum(2, 2),
    model('gpt-5.5', { service_tier: 'priority' }),
    sum(3, 3),
  );
  expect(loadRequests().map(({ model, fast }) => [model, fast])).toEqual([
    ['unknown', undefined],
    ['gpt-5', undefined],
    ['gpt-5.5', true],
  ]);
});

it('counts a session that is both active and archived once', () => {
  session('a', meta(0, 'a'), sum(1, 60), sum(2, 100));
  inHome({ '.codex/archived_sessions/rollout-a.jsonl': jsonLines(meta(0, 'a'), sum(1, 60)) });
  expect(totals().inputTokens).toBe(100);
});

describe('a fork', () => {
  const parent = () => session('p', meta(0, 'p'), sum(10, 60), sum(20, 100));
  const fork = (delay: number) =>
    session(
      'f',
      meta(DAY, 'f', { forked_from_id: 'p' }),
      meta(DAY, 'p'),
      sum(DAY + delay, 60),
      sum(DAY + delay, 100),
      sum(DAY + 60, 150),
    );
  const days = () => ccoJson(['usage']).rows.map((row) => [row.key, row.inputTokens]);

  it('adds only its own requests, also after the parent is deleted', () => {
    parent();
    fork(0);
    const expected = [
      ['2026-06-01', 100],
      ['2026-06-02', 50],
    ];
    expect(days()).toEqual(expected);
    rmSync(join(homedir(), '.codex/sessions/2026/06/01/rollout-p.jsonl'));
    expect(days()).toEqual(expected);
  });

  it.each([0, 3])('is known by its burst after %i s when the parent was never seen', (delay) => {
    fork(delay);
    expect(inputs()).toEqual([['f', 50]]);
  });

  it("is known by its ancestors' sums however slow the replay", () => {
    parent();
    fork(30);
    session(
      'g',
      meta(2 * DAY, 'g', { forked_from_id: 'f' }),
      ...[60, 100, 150, 157].map((n) => sum(2 * DAY + 30, n)),
    );
    expect(inputs()).toEqual([
      ['p', 60],
      ['p', 40],
      ['f', 50],
      ['g', 7],
    ]);
  });

  it("keeps a subagent's quick first answer", () => {
    parent();
    session(
      's',
      meta(30, 's', { source: { subagent: { thread_spawn: { parent_thread_id: 'p' } } } }),
      sum(32, 7),
    );
    expect(totals().inputTokens).toBe(107);
  });
});
