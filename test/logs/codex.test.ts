import { readFileSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { decompress } from 'fzstd';
import { describe, expect, it } from 'vitest';
import { loadRequests } from '../../src/ledger/load.ts';
import { cco, ccoJson } from '../support/cli.ts';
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

const usage = (input_tokens: number, cached_input_tokens = 0, output_tokens = 1000) => ({
  input_tokens,
  cached_input_tokens,
  output_tokens,
});
const counted = (second: number, last: object, total = last) =>
  event(second, { total_token_usage: total, last_token_usage: last });
const recorded = (second: number, response_id: string, usage: object, rest = {}) =>
  line(second, 'token_usage_record', { response_id, usage, ...rest });
const settings = (service_tier?: string) =>
  line(0, 'event_msg', { type: 'thread_settings_applied', thread_settings: { service_tier } });
/** After the price of gpt-5.6-terra fell to 2 / 0.20 / 12. */
const SEPTEMBER = 100 * DAY;
const opening = [meta(SEPTEMBER, 'a'), model('gpt-5.6-terra')];

describe('the service tier', () => {
  it.each(['priority', 'fast'])('doubles the price when the settings say %s', (tier) => {
    session('a', ...opening, settings(tier), counted(SEPTEMBER + 1, usage(10_000)));
    expect(totals().costUsd).toBeCloseTo(0.064, 8);
  });

  it.each([undefined, 'default'])('holds over turns, until settings with the tier %s', (tier) => {
    const turn = model('gpt-5.6-terra');
    session(
      'a',
      meta(0, 'a'),
      turn,
      settings('priority'),
      sum(1, 1),
      turn,
      sum(2, 2),
      settings(tier),
      sum(3, 3),
    );
    expect(loadRequests().map(({ fast }) => fast)).toEqual([true, true, undefined]);
  });
});

describe('a usage record', () => {
  const first = [recorded(SEPTEMBER + 1, 'r1', usage(10_000)), counted(SEPTEMBER + 2, usage(10_000))];
  const compaction = recorded(SEPTEMBER + 3, 'r2', usage(50_000, 40_000));
  const compacted = line(SEPTEMBER + 4, 'compacted', {
    compaction_response_id: 'r2',
    latest_token_usage_record: compaction.payload,
  });

  it('counts a compaction on the server, which no count repeats', () => {
    session('a', ...opening, ...first);
    const before = totals().costUsd;
    session(
      'a',
      ...opening,
      ...first,
      compaction,
      compacted,
      counted(SEPTEMBER + 5, usage(0, 0, 0), usage(10_000)),
    );
    expect(totals().costUsd - before).toBeCloseTo(0.04, 8);
  });

  it('counts a compaction once where a count does repeat it', () => {
    const again = counted(SEPTEMBER + 3, usage(50_000, 40_000), usage(60_000, 40_000, 2000));
    session('a', ...opening, ...first, compaction, again, compacted);
    expect(totals()).toMatchObject({ requests: 2, inputTokens: 20_000 });
  });

  it('leaves a request the id that it has without one', () => {
    session('a', ...opening, ...first);
    expect(loadRequests().map(({ id }) => id)).toEqual([
      `codex:a:${Date.parse(first[1].timestamp)}:10000-1000-0-0`,
    ]);
  });

  it('counts once, at whichever lines reports are run while the log grows', () => {
    const same = usage(50_000, 40_000);
    const next = [
      recorded(SEPTEMBER + 6, 'r3', same),
      counted(SEPTEMBER + 60, same, usage(60_000, 40_000, 2000)),
    ];
    const lines = [...first, compaction, compacted, ...next];
    const seen = lines.map((_, index) => {
      session('a', ...opening, ...lines.slice(0, index + 1));
      return totals().inputTokens;
    });
    expect(seen).toEqual([10_000, 10_000, 20_000, 20_000, 30_000, 30_000]);
  });

  it('counts a response whose run was cut off before its count, and names its model', () => {
    session('a', meta(0, 'a'), recorded(1, 'r0', usage(7), { model: 'gpt-5.4' }), ...first);
    expect(loadRequests()).toMatchObject([{ inputTokens: 7, model: 'gpt-5.4' }, { inputTokens: 10_000 }]);
  });

  it("tells a fork's own requests from replays, however quick, slow or alike they are", () => {
    const response = (second: number, id: string, thread_id: string, total: object) => [
      recorded(second, id, usage(60), { thread_id }),
      counted(second, usage(60), total),
    ];
    session('p', meta(0, 'p'), ...response(1, 'r1', 'p', usage(60)));
    session('s', meta(5, 's', { parent_thread_id: 'p' }), ...response(5, 'r2', 's', usage(60)));
    session('f', meta(9, 'f', { forked_from_id: 'gone' }), ...response(90, 'r0', 'gone', usage(60)));
    expect(inputs()).toEqual([
      ['p', 60],
      ['s', 60],
    ]);
  });

  it("does not take the parent's last count, with which a fork can begin, for a request", () => {
    session(
      'f',
      meta(0, 'f', { forked_from_id: 'gone', history_base: { thread_id: 'gone' } }),
      counted(30, usage(60), usage(100)),
      recorded(31, 'r', usage(7), { thread_id: 'f' }),
      counted(31, usage(7), usage(107, 0, 2000)),
    );
    expect(inputs()).toEqual([['f', 7]]);
  });
});

it('gives a turn to each prompt, in the old form and the new', () => {
  const typed = (...content: object[]) =>
    line(0, 'event_msg', { type: 'item_completed', item: { type: 'UserMessage', content } });
  const old = line(0, 'event_msg', { type: 'user_message', message: 'one' });
  session(
    'a',
    meta(0, 'a'),
    old,
    sum(1, 1),
    typed({ type: 'text', text: 'two' }),
    sum(2, 2),
    typed({ type: 'image' }),
    sum(3, 3),
  );
  expect(ccoJson(['usage', 'last']).turns.map(({ prompt }) => prompt)).toEqual(['one', 'two', '[image]']);
});

describe('CODEX_HOME', () => {
  const home = (name: string, input: number) => {
    inHome({ [`${name}/sessions/rollout.jsonl`]: jsonLines(meta(0, name), sum(1, input)) });
    return join(homedir(), name);
  };
  const input = (CODEX_HOME: string) => ccoJson(['usage'], { env: { CODEX_HOME } }).totals.inputTokens;

  it('may be a list, with spaces, repeats and ~', () => {
    home('b', 20);
    expect(input(`${home('a', 1)}, ~/b,,~/a`)).toBe(21);
  });

  it('may be one folder with a comma in its name', () => {
    expect(input(home('a,b', 5))).toBe(5);
  });
});

describe('a compressed rollout', () => {
  const NAME = '.codex/sessions/rollout-a.jsonl';
  const packed = readFileSync(join(import.meta.dirname, '../fixtures/zstd/rollout.jsonl.zst'));
  const plain = Buffer.from(decompress(packed));
  const expected = { requests: 400, inputTokens: 40_000 };

  it('is read as the plain file, prompts included, also with --input', () => {
    inHome({ [`${NAME}.zst`]: packed });
    expect(ccoJson(['usage']).totals).toMatchObject(expected);
    expect(ccoJson(['usage', '--input', '.codex']).totals).toMatchObject(expected);
    expect(ccoJson(['usage', 'last']).turns.at(-1).prompt).toMatch(/^prompt 400/);
  });

  it('counts once before, during and after its compression', () => {
    inHome({ [NAME]: plain });
    expect(totals()).toMatchObject(expected);
    inHome({ [`${NAME}.zst`]: packed.subarray(0, 2000) });
    expect(totals(loadRequests({ warn: expect.unreachable }))).toMatchObject(expected);
    inHome({ [`${NAME}.zst`]: packed });
    rmSync(join(homedir(), NAME));
    expect(totals()).toMatchObject(expected);
  });

  it('is named when it is cut short, and counted as far as it goes', () => {
    inHome({ [`${NAME}.zst`]: packed.subarray(0, -100) });
    const { stdout, stderr } = cco(['usage', '--json']);
    expect(stderr).toMatch(/rollout-a.jsonl.zst:\s+the\s+compressed\s+file\s+is\s+damaged/);
    expect(JSON.parse(stdout).totals.requests).toBeGreaterThan(300);
  });
});
