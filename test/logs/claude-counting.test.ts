import { appendFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findClaudeLogs } from '../../src/logs/claude/discover.ts';
import { readRequests } from '../../src/logs/claude/read-requests.ts';
import { readThreads } from '../../src/logs/claude/read-threads.ts';
import { scanJsonLines } from '../../src/logs/json-lines.ts';
import { createPricer } from '../../src/pricing/pricer.ts';
import { totalsOf } from '../../src/pricing/totals.ts';
import { contextTokens } from '../../src/pricing/usage.ts';
import { defaultConfig } from '../../src/store/config.ts';
import { ClaudeLog } from '../support/claude-log.ts';
import { savedForms } from '../support/scratch.ts';

const requests = () => readRequests(findClaudeLogs());
const totals = () => totalsOf(requests(), createPricer(defaultConfig()));
const noRequestId = { requestId: undefined };

describe('counting responses', () => {
  it('keeps the finished copy of a response', () => {
    const log = new ClaudeLog();
    for (const output of [9, 9, 159]) log.reply({ id: 'm', output });
    expect(totals()).toMatchObject({ requests: 1, outputTokens: 159 });
  });

  it('counts a gateway response once, and tells apart responses that share one id', () => {
    const log = new ClaudeLog();
    log.reply({ id: 'm', input: 100, line: noRequestId }).reply({ id: 'm', input: 100, line: noRequestId });
    expect(totals().inputTokens).toBe(100);
    log.reply({ id: 'm', input: 130, line: noRequestId });
    expect(totals().inputTokens).toBe(230);
  });

  it('credits copied history to the earliest session', () => {
    new ClaudeLog({ sessionId: 'z', at: 1e12 }).reply({ id: 'm1', input: 100 });
    new ClaudeLog({ sessionId: 'b', at: 2e12 })
      .reply({ id: 'm1', input: 100 })
      .reply({ id: 'm2', input: 10 });
    expect(requests().map((r) => [r.sessionId, r.inputTokens])).toEqual([
      ['z', 100],
      ['b', 10],
    ]);
  });

  it('counts subagents at any depth in their session', () => {
    const folder = new ClaudeLog({ sessionId: 's' }).reply({ output: 100 }).file.replace('.jsonl', '');
    const line = { sessionId: undefined };
    new ClaudeLog({ file: join(folder, 'subagents/agent-a.jsonl') }).reply({ output: 200, line });
    new ClaudeLog({ file: join(folder, 'subagents/workflows/w/agent-b.jsonl') }).reply({ output: 300, line });
    expect(totals().outputTokens).toBe(600);
    expect(
      requests()
        .map((r) => `${r.sessionId}/${r.agentId}`)
        .sort(),
    ).toEqual(['s/a', 's/b', 's/undefined']);
  });

  it("keeps the parent's copy of what a side question replays", () => {
    new ClaudeLog({ at: 2e12 }).reply({ id: 'm', input: 5, output: 10 });
    const line = { isSidechain: true, requestId: 'other' };
    new ClaudeLog({ at: 1e12 }).reply({ id: 'm', cacheRead: 900, output: 20, line });
    expect(totals()).toMatchObject({ requests: 1, inputTokens: 5, cacheReadTokens: 0 });
  });

  it("counts a progress line and the subagent's own line as one", () => {
    const own = new ClaudeLog().reply({ id: 'm', output: 50, line: { isSidechain: true, agentId: 'a' } });
    const message = JSON.parse(readFileSync(own.file, 'utf8'));
    new ClaudeLog().line({ type: 'progress', data: { agentId: 'a', message } });
    expect(requests()).toMatchObject([{ agentId: 'a', outputTokens: 50 }]);
  });

  it('leaves out placeholder rows', () => {
    new ClaudeLog().reply({ model: '<synthetic>' });
    expect(totals()).toMatchObject({ requests: 0, unpricedModels: [] });
  });

  it('bills advisor calls at their own model, and takes the context from the last call', () => {
    const iterations = [
      { type: 'message', input_tokens: 400_000 },
      { type: 'advisor_message', model: 'claude-opus-5', input_tokens: 1_000_000 },
      { type: 'message', input_tokens: 600_000 },
    ];
    new ClaudeLog().reply({ input: 1_000_000, usage: { iterations } });
    expect(totals()).toMatchObject({ requests: 1, costUsd: 3 + 5, extraCallTokens: 1_000_000 });
    expect(requests().map(contextTokens)).toEqual([600_000]);
  });

  it.each([
    [0, 3],
    [1, 13.00005],
  ])('bills a declined attempt only if it had output (%i)', (output_tokens, usd) => {
    const iterations = [
      { type: 'message', model: 'claude-fable-5', input_tokens: 1e6, output_tokens },
      { type: 'fallback_message', input_tokens: 1e6 },
    ];
    new ClaudeLog().reply({ input: 1e6, usage: { iterations } });
    expect(totals().costUsd).toBeCloseTo(usd, 8);
  });
});

describe('reading logs', () => {
  it('scans a linked root once', () => {
    new ClaudeLog().reply();
    mkdirSync(join(homedir(), '.config'));
    symlinkSync(join(homedir(), '.claude'), join(homedir(), '.config/claude'), 'junction');
    expect(findClaudeLogs()).toHaveLength(1);
  });

  it('counts bad lines, and leaves an unfinished one for later', () => {
    const log = new ClaudeLog().reply();
    appendFileSync(log.file, 'not json\n\n');
    const offset = readFileSync(log.file).length;
    appendFileSync(log.file, '{"type":"assis');
    expect(scanJsonLines(log.file, () => {})).toEqual({ offset, badLines: 1 });
  });

  it('reads a log however it was saved', () => {
    const log = new ClaudeLog({ cwd: '/café/\u0a15\u0100' }).reply({ output: 1 }).reply({ output: 2 });
    for (const [form, bytes] of savedForms(readFileSync(log.file, 'utf8'))) {
      writeFileSync(log.file, bytes);
      expect(
        requests().map((r) => `${r.project} ${r.outputTokens}`),
        form,
      ).toEqual([`${log.cwd} 1`, `${log.cwd} 2`]);
    }
  });

  it("gathers one response's tool calls from all its lines", () => {
    const call = (id: string) => [{ id, name: 'Read', input: { file_path: id } }];
    const log = new ClaudeLog().prompt('look').reply({ id: 'm', calls: call('a') });
    log.result('a', 'text').reply({ id: 'm', calls: call('b'), output: 7 });
    expect(readThreads(log.file)[0]?.steps).toMatchObject([
      { kind: 'prompt', origin: 'human' },
      { kind: 'response', calls: [{ id: 'a' }, { id: 'b' }], request: { outputTokens: 7 } },
      { kind: 'result', call: { name: 'Read' }, text: 'text' },
    ]);
  });
});
