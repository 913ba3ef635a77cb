import { describe, expect, it } from 'vitest';
import { loadRequests } from '../../src/ledger/load.ts';
import { readPrompts } from '../../src/logs/prompts.ts';
import { inHome, jsonLines, sqlite, totals } from './support.ts';

const AT = Date.UTC(2026, 7, 1, 10);
let serial = 0;
const event = (type: string, data: object) => ({
  type,
  data,
  timestamp: new Date(AT + ++serial).toISOString(),
});
const start = event('session.start', { sessionId: 's', selectedModel: 'gpt-5-mini' });
const message = (messageId: string, outputTokens?: number) =>
  event('assistant.message', { messageId, outputTokens, content: 'x'.repeat(40) });
const shutdown = (inputTokens: number, outputTokens: number, cacheReadTokens = 0) =>
  event('session.shutdown', {
    modelMetrics: { 'gpt-5-mini': { usage: { inputTokens, outputTokens, cacheReadTokens } } },
  });
const events = (...lines: object[]) =>
  inHome({
    '.copilot/session-state/s/events.jsonl': jsonLines(start, ...lines),
    '.copilot/session-state/s/workspace.yaml': 'id: s\r\ncwd: /app\r\n',
  });

describe('the command line', () => {
  it('gains the input at shutdown, without counting the output again', () => {
    const messages = [message('a', 10), message('b', 20)];
    events(...messages);
    expect(totals()).toMatchObject({ requests: 2, inputTokens: 0, outputTokens: 30 });
    events(...messages, shutdown(1001, 30, 600));
    expect(totals()).toMatchObject({ requests: 2, inputTokens: 401, cacheReadTokens: 600, outputTokens: 30 });
    expect(loadRequests()[0]).toMatchObject({ project: '/app', model: 'gpt-5-mini' });
  });

  it('takes differences over resumes, and starts again after a compaction', () => {
    events(
      message('a', 10),
      shutdown(100, 10),
      message('b', 10),
      shutdown(250, 20),
      shutdown(250, 20),
      event('session.compaction_complete', {}),
      message('c', 30),
      shutdown(400, 30),
    );
    expect(loadRequests().map((request) => request.inputTokens)).toEqual([100, 150, 400]);
    expect(totals().outputTokens).toBe(50);
  });

  it('counts a session from its best store alone, as better ones turn up', () => {
    inHome({
      '.copilot/data.db': sqlite(
        'CREATE TABLE sessions (id, model, total_input_tokens, total_output_tokens, total_cached_tokens)',
        { sessions: [['s', 'gpt-5-mini', 90, 1, 20]] },
      ),
    });
    expect(totals()).toMatchObject({ requests: 1, inputTokens: 70, outputTokens: 1 });
    events(message('a', 2));
    expect(totals()).toMatchObject({ requests: 1, outputTokens: 2 });

    const span = (operation: string) => ({
      spanId: operation,
      startTime: [AT / 1000, 0],
      attributes: {
        'gen_ai.operation.name': operation,
        'gen_ai.conversation.id': 's',
        'gen_ai.usage.output_tokens': 3,
      },
    });
    inHome({ '.copilot/otel/a.jsonl': jsonLines(span('chat'), span('invoke_agent')) });
    expect(loadRequests()).toMatchObject([{ outputTokens: 3, at: AT }]);

    const row = ['s', 'gpt-5-mini', 100, 4, 60, 30, '2026-08-01 10:00:00'];
    inHome({
      '.copilot/session-store.db': sqlite(
        'CREATE TABLE assistant_usage_events (session_id, model, input_tokens, output_tokens, cache_read_tokens, cache_write_tokens, created_at)',
        { assistant_usage_events: [row, row] },
      ),
    });
    const request = { inputTokens: 10, outputTokens: 4, cacheWriteTokens: 30, at: AT, project: '/app' };
    expect(loadRequests()).toMatchObject([request, request]);
  });
});

describe("the command line's totals", () => {
  const MODEL = 'gpt-4.1';
  const said = (id: string, outputTokens?: number, rest = {}) =>
    event('assistant.message', { messageId: id, outputTokens, model: MODEL, content: 'x', ...rest });
  const metrics = (count: number | undefined, inputTokens: number, outputTokens = 0) => ({
    requests: { count },
    usage: { inputTokens, outputTokens },
  });
  const ended = (count: number | undefined, input: number, output = 0) =>
    event('session.shutdown', { modelMetrics: { [MODEL]: metrics(count, input, output) } });
  const resumed = () => event('session.resume', {});
  const compacted = (compactionTokensUsed: object, success = true) =>
    event('session.compaction_complete', { success, compactionTokensUsed });
  const COMPACTION = { model: MODEL, inputTokens: 30_000, cacheReadTokens: 20_000, outputTokens: 500 };
  const recorded = (inputTokens: number, rest = {}) =>
    event('session.usage_record', { usage: { model: MODEL, inputTokens, outputTokens: 5, ...rest } });

  it.each([
    ['that succeeded', () => compacted(COMPACTION)],
    ['that failed', () => compacted(COMPACTION, false)],
    ['in its older form', () => compacted({ model: MODEL, input: 30_000, cachedInput: 20_000, output: 500 })],
  ])('gain a compaction %s', (_, compaction) => {
    events(said('a', 0), compaction(), ended(1, 10_000));
    expect(totals().costUsd).toBeCloseTo(0.02 + 0.034, 8);
  });

  it.each([
    [1, 25_000, 35_000],
    [1, 10_000, 20_000],
    [2, 25_000, 25_000],
  ])('with a second count of %i and an input of %i come to %i', (count, input, expected) => {
    events(said('a', 1), ended(1, 10_000), resumed(), said('b', 1), ended(count, input));
    expect(totals().inputTokens).toBe(expected);
  });

  it.each([
    ['1.0.40', 35_000],
    ['1.0.102', 25_000],
  ])('that have nothing to tell by follow version %s', (copilotVersion, expected) => {
    const opening = event('session.start', { sessionId: 's', copilotVersion });
    events(opening, said('a'), ended(undefined, 10_000), resumed(), said('b'), ended(undefined, 25_000));
    expect(totals().inputTokens).toBe(expected);
  });

  it.each([
    [2, 16_000],
    [1, 26_000],
  ])('go on or start again after a compaction, by a count of %i', (count, expected) => {
    events(
      said('a', 1),
      ended(1, 10_000),
      resumed(),
      compacted(COMPACTION),
      said('b', 1),
      ended(count, 16_000),
    );
    expect(totals().inputTokens).toBe(expected + 10_000);
  });

  it('are not spread over a run that crashed', () => {
    events(
      said('a', 1),
      ended(1, 100, 1),
      resumed(),
      said('b', 1),
      resumed(),
      said('c', 1),
      ended(2, 300, 2),
    );
    expect(loadRequests().map(({ inputTokens }) => inputTokens)).toEqual([100, 0, 200]);
  });

  it("do not add a subagent's output again under the model that it really used", () => {
    const unnamed = { model: undefined };
    const modelMetrics = { 'gpt-5-mini': metrics(1, 100, 10), [MODEL]: metrics(1, 50, 7) };
    events(
      said('a', 10, unnamed),
      said('b', 7, { ...unnamed, parentToolCallId: 't' }),
      event('session.shutdown', { modelMetrics }),
    );
    expect(totals()).toMatchObject({ inputTokens: 150, outputTokens: 17 });
  });

  it('are not needed where each call has a usage record, and add only what those lack', () => {
    const lines = [
      recorded(100),
      said('a'),
      recorded(200, { model: 'gpt-4.1-2025-04-14' }),
      said('b'),
      ended(3, 350, 12),
    ];
    const seen = lines.map((_, index) => {
      events(...lines.slice(0, index + 1));
      const { requests, inputTokens, outputTokens } = totals();
      return [requests, inputTokens, outputTokens];
    });
    expect(seen).toEqual([
      [1, 100, 5],
      [1, 100, 5],
      [2, 300, 10],
      [2, 300, 10],
      [3, 350, 12],
    ]);
  });

  it('count a reply in several parts once, and a call with no reply too', () => {
    const call = { apiCallId: '2' };
    events(
      recorded(100, { apiCallId: '1' }),
      recorded(200, call),
      said('a', undefined, call),
      said('b', undefined, call),
    );
    expect(loadRequests().map(({ inputTokens }) => inputTokens)).toEqual([100, 200]);
  });

  it("keep a fork's history once where the parent's log is gone", () => {
    const history = [recorded(100), said('a')];
    for (const sessionId of ['f', 'g']) {
      const lines = jsonLines(
        event('session.start', { sessionId }),
        ...history,
        recorded(1),
        said(sessionId),
      );
      inHome({ [`.copilot/session-state/${sessionId}/events.jsonl`]: lines });
    }
    expect(totals()).toMatchObject({ requests: 3, inputTokens: 102 });
  });
});

describe('VS Code', () => {
  const USER = '.config/Code - Insiders/User';
  const journal = (...patches: object[]) =>
    inHome({
      [`${USER}/workspaceStorage/h/workspace.json`]: '{"folder":"file:///c%3A/my%20app"}',
      [`${USER}/workspaceStorage/h/chatSessions/s.jsonl`]: jsonLines(
        { kind: 0, v: { sessionId: 's', requests: [] } },
        ...patches,
      ),
    });
  const turn = [
    { kind: 2, k: ['requests'], v: [{ requestId: 'r', timestamp: AT, modelId: 'copilot/auto' }] },
    {
      kind: 1,
      k: ['requests', 0, 'result'],
      v: { metadata: { promptTokens: 500, outputTokens: 7, resolvedModel: 'claude-sonnet-4.5' } },
    },
  ];

  it('replays a journal, and keeps a turn that was taken back', () => {
    journal(...turn, { kind: 2, k: ['requests'], i: 0 });
    expect(loadRequests()).toMatchObject([
      { inputTokens: 500, outputTokens: 7, project: 'c:/my app', at: AT },
    ]);
    expect(totals().unpricedModels).toEqual([]);
  });

  it("takes a turn's output over all its rounds, as that grows", () => {
    journal(...turn);
    expect(totals().outputTokens).toBe(7);
    journal(...turn, { kind: 1, k: ['requests', 0, 'completionTokens'], v: 800 });
    expect(totals()).toMatchObject({ requests: 1, inputTokens: 500, outputTokens: 800 });
  });

  it('shows the prompt of a turn', () => {
    journal(...turn, { kind: 1, k: ['requests', 0, 'message'], v: { text: 'hello' } });
    expect([...readPrompts(loadRequests()).values()]).toMatchObject([{ text: 'hello' }]);
  });

  it('ignores patches that reach outside the document', () => {
    journal(
      ...turn,
      { kind: 1, k: ['__proto__', 'planted'], v: 1 },
      { kind: 1, k: ['requests', 4e9], v: {} },
    );
    expect(totals().requests).toBe(1);
    expect({}.planted).toBeUndefined();
  });

  it('reads a session saved as one document', () => {
    const requests = [
      { requestId: 'a', result: { promptTokens: 5, outputTokens: 6 } },
      { requestId: 'b', message: { text: '1234' }, response: [{ value: '12345678' }] },
    ];
    inHome({
      [`${USER}/globalStorage/emptyWindowChatSessions/s.json`]: JSON.stringify({ requests }, null, 2),
    });
    expect(loadRequests().map((r) => [r.inputTokens, r.outputTokens, r.estimated])).toEqual([
      [5, 6, undefined],
      [1, 2, true],
    ]);
  });

  it('prefers the journal to the transcript, and traces to both', () => {
    inHome({
      [`${USER}/workspaceStorage/h/GitHub.copilot-chat/transcripts/s.jsonl`]: jsonLines(start, message('a')),
    });
    expect(loadRequests()).toMatchObject([{ outputTokens: 10, estimated: true }]);
    journal(...turn);
    expect(loadRequests()).toMatchObject([{ outputTokens: 7 }]);
    inHome({
      [`${USER}/globalStorage/github.copilot-chat/agent-traces.db`]: sqlite(
        `CREATE TABLE spans (span_id, operation_name, chat_session_id, start_time_ms, input_tokens, output_tokens, cached_tokens);
         CREATE TABLE span_attributes (span_id, key, value)`,
        {
          spans: [
            ['a', 'chat', 's', AT, 500, 8, 400],
            ['b', 'invoke_agent', 's', AT, 500, 8, 400],
          ],
          span_attributes: [['a', 'gen_ai.usage.cache_creation.input_tokens', '90']],
        },
      ),
    });
    expect(loadRequests()).toMatchObject([
      { inputTokens: 10, outputTokens: 8, cacheWriteTokens: 90, project: 'c:/my app' },
    ]);
  });
});
