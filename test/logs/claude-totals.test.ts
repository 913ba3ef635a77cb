import { appendFileSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { HOUR } from '../../src/base/time.ts';
import { findRebuilds } from '../../src/context/rebuilds.ts';
import { loadRequests } from '../../src/ledger/load.ts';
import { createPricer } from '../../src/pricing/pricer.ts';
import { defaultConfig } from '../../src/store/config.ts';
import { ClaudeLog } from '../support/claude-log.ts';
import { ccoJson } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';
import { inHome, jsonLines, totals } from './support.ts';

const START = Date.parse('2026-12-01T10:00:00Z');
const SONNET = 'claude-sonnet-4-6';
const open = (options = {}) => new ClaudeLog({ at: START + 1000, ...options });

/** The client's running total, which has no time and no folder. A number stands for Sonnet's input tokens. */
function costState(log: ClaudeLog, usage: number | object, fields = {}) {
  const modelUsage = typeof usage === 'number' ? { [SONNET]: { inputTokens: usage } } : usage;
  const line = { type: 'cost-state', sessionId: log.sessionId, startTime: START, modelUsage, ...fields };
  appendFileSync(log.file, jsonLines(line));
  return log;
}

function forkOf(parent: ClaudeLog, sessionId: string, { copies = true, file = '' } = {}) {
  const fork = open({ sessionId, at: parent.at + 1000, file });
  const lines = readFileSync(parent.file, 'utf8').trim().split('\n');
  const kept = lines.map((line) => JSON.parse(line)).filter(({ type }) => copies && type !== 'cost-state');
  writeFileSync(fork.file, jsonLines(...kept.map((line) => ({ ...line, sessionId }))));
  return fork;
}

function search(log: ClaudeLog, toolUseResult: object) {
  const content = [{ type: 'tool_result', tool_use_id: `toolu_${log.at}`, content: 'x'.repeat(9000) }];
  return log.line({ type: 'user', message: { role: 'user', content }, toolUseResult });
}

const input = () => totals().inputTokens;
const inputBySession = () =>
  Object.fromEntries(ccoJson(['usage', '--by', 'session']).rows.map((row) => [row.key, row.inputTokens]));

describe('calls with no assistant line', () => {
  const searching = () => search(open().reply({ input: 3000, output: 300 }), { searchCount: 2 });
  const total = { [SONNET]: { inputTokens: 10_000, outputTokens: 600, webSearchRequests: 2 } };

  it('adds the fee for searches where there is no total', () => {
    searching();
    expect(totals()).toMatchObject({ requests: 1, costUsd: expect.closeTo(0.0335, 9) });
  });

  it("comes to the client's total once it is written, and keeps it when the log is gone", () => {
    const log = searching();
    totals();
    costState(log, total);
    const right = { requests: 1, inputTokens: 10_000, outputTokens: 600, costUsd: expect.closeTo(0.059, 9) };
    expect(totals()).toMatchObject(right);
    rmSync(log.file);
    expect(totals()).toMatchObject(right);
  });

  it('reads a log in UTF-16 alike', () => {
    const { file } = costState(searching(), total);
    writeFileSync(file, Buffer.from(`\ufeff${readFileSync(file, 'utf8')}`, 'utf16le'));
    expect(totals().costUsd).toBeCloseTo(0.059, 9);
  });

  it("counts an older client's searches, and not a subagent's searches of files", () => {
    const log = open().reply();
    search(log, {
      query: 'q',
      results: [{ tool_use_id: 'a' }, 'text', { tool_use_id: 'b' }],
      durationSeconds: 1,
    });
    search(log, { toolStats: { searchCount: 9 } });
    expect(totals().costUsd).toBeCloseTo(0.02, 9);
  });

  it('leaves them out of the context, the rebuilds and the count of requests', () => {
    const log = open().reply({ cacheWrite: 50_000 }).reply({ cacheRead: 50_000, cacheWrite: 100 });
    const before = ccoJson(['session', 'last']);
    costState(log, {
      [SONNET]: { cacheReadInputTokens: 50_000, cacheCreationInputTokens: 450_100 },
      'claude-haiku-4-5': { inputTokens: 1_000_000 },
    });
    expect(ccoJson(['session', 'last'])).toMatchObject({
      ...{ requests: 2, model: SONNET, contextTokens: 50_100, subagents: 0 },
      costUsd: expect.closeTo(before.costUsd + 2.5, 9),
      parts: { ...before.parts, sideCalls: expect.closeTo(2.5, 9) },
    });
    expect(ccoJson(['audit'])).toMatchObject({ requests: 2, requestsWithoutLog: 0, cacheRebuilds: [] });
    expect(ccoJson(['usage', '--by', 'tool']).rows.at(-1)).toMatchObject({
      key: '(side calls)',
      costUsd: 2.5,
    });
  });

  it('does not let them hide the rebuild that follows a resume', () => {
    const log = open().reply({ cacheWrite: 50_000 });
    costState(log, { [SONNET]: { inputTokens: 500, cacheCreationInputTokens: 50_000 } });
    log.wait(2 * HOUR).reply({ cacheWrite: 50_100 });
    expect(findRebuilds(loadRequests(), createPricer(defaultConfig()))).toMatchObject([{ cause: 'expired' }]);
  });

  it('dates them by their run, which may have no response', () => {
    const log = costState(open().reply({ input: 1000 }), 1000);
    costState(log.wait(48 * HOUR).compaction(1000), 5000);
    expect(ccoJson(['usage']).rows).toMatchObject([
      { key: '2026-12-01', inputTokens: 1000 },
      { key: '2026-12-03', inputTokens: 4000, requests: 0 },
    ]);
  });
});

describe('a total that is carried on', () => {
  it('counts a resume, a fork and a fork of that once, each in its own session', () => {
    const parent = costState(open({ sessionId: 'z' }).reply({ input: 1000 }), 1100);
    costState(parent.reply({ input: 1000 }), 2300);
    const fork = costState(forkOf(parent, 'm').reply({ input: 1000 }), 3700);
    costState(forkOf(fork, 'a').reply({ input: 1000 }), 5500);
    costState(parent.wait(HOUR).reply({ input: 10 }), 2315);
    expect(inputBySession()).toEqual({ z: 2315, m: 1400, a: 1800 });
  });

  it('does not take one fork for the parent of its sibling', () => {
    const parent = costState(open().reply({ input: 1000 }), 1000);
    costState(forkOf(parent, 'first').reply({ input: 100 }), 1100);
    costState(forkOf(parent, 'second').wait(HOUR).reply({ input: 100 }), 9100);
    expect(input()).toBe(9200);
  });

  it('finds the parent of a fork that a compaction left no copies in', () => {
    const parent = costState(open().reply({ input: 1000 }).compaction(1000), 3000);
    costState(forkOf(parent, 'fork', { copies: false }).reply({ input: 100 }), 3150);
    expect(input()).toBe(3150);
  });

  it.each([true, false])('finds a parent that has no total (copies: %s)', (copies) => {
    const parent = open().reply({ input: 1000 });
    costState(forkOf(parent, 'fork', { copies }).reply({ input: 100 }), 1150);
    expect(input()).toBe(1150);
  });

  it('counts both of two sessions that began in the same millisecond', () => {
    costState(open().reply({ input: 500 }).reply({ input: 500 }), 1100);
    costState(open().reply({ input: 500 }).reply({ input: 500 }), 5000);
    expect(input()).toBe(6100);
  });

  it('starts again with a branch, or with a newer client', () => {
    const parent = open().reply({ input: 1000 });
    const branch = forkOf(parent, 'branch');
    const startTime = branch.at;
    costState(branch.reply({ input: 100 }), 5100, { startTime });
    expect(input()).toBe(6100);
  });

  it('adds a run that was killed, which no total has', () => {
    const log = costState(open().reply({ input: 1000 }), 1000, { totalDuration: 3000 });
    log.wait(HOUR).reply({ input: 7000 });
    costState(log.wait(HOUR).reply({ input: 100 }), 1150, { totalDuration: 6000 });
    expect(input()).toBe(8150);
  });

  it('takes nothing away, and adds nothing, where the total is below the responses', () => {
    costState(open().reply({ input: 2000 }).wait(HOUR).reply({ input: 1000 }), 2500, { totalDuration: 1000 });
    expect(input()).toBe(3000);
  });

  it('counts two runs of one session at the same time', () => {
    const log = costState(open().reply({ input: 1000 }), 1000);
    costState(log.reply({ input: 100 }).reply({ input: 400 }), 1100);
    costState(log.reply({ input: 20 }), 1420);
    expect(input()).toBe(1520);
  });

  it('takes in a subagent that answered after the last line', () => {
    const log = open().reply({ input: 1000 });
    const file = join(log.file.replace('.jsonl', ''), 'subagents', 'agent-a.jsonl');
    open({ sessionId: log.sessionId, file, at: log.at + HOUR }).reply({ input: 500 });
    costState(log, 1510);
    expect(input()).toBe(1510);
  });

  it('counts a copied log once', () => {
    const { file } = costState(open().reply({ input: 1000 }), 1500);
    copyFileSync(file, file.replace('.jsonl', '-copy.jsonl'));
    expect(input()).toBe(1500);
  });

  it('equals what was spent, over any tree of resumes and forks', () => {
    const run = fc.record({
      from: fc.nat(),
      forks: fc.boolean(),
      logged: fc.integer({ min: 1, max: 999 }),
      side: fc.nat(5000),
    });
    const property = fc.property(fc.array(run, { minLength: 1, maxLength: 8 }), (runs) => {
      const folder = scratch();
      const sessions = [{ log: open({ file: join(folder, 'root.jsonl') }), total: 0 }];
      for (const [index, { from, forks, logged, side }] of runs.entries()) {
        let session = sessions[from % sessions.length];
        if (forks && index > 0) {
          const file = join(folder, `${logged}-${index}.jsonl`);
          session = { log: forkOf(session.log, `fork${index}`, { file }), total: session.total };
          sessions.push(session);
        }
        session.total += logged + side;
        session.log.at = START + (index + 1) * HOUR;
        costState(session.log.reply({ input: logged }), session.total);
      }
      const spent = runs.reduce((sum, { logged, side }) => sum + logged + side, 0);
      expect(totals(loadRequests({ inputs: [folder] })).inputTokens).toBe(spent);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe("the total's models", () => {
  it.each([
    ['a window suffix', { model: 'claude-opus-5' }, 'claude-opus-5[1m]', 0.75],
    [
      'a region',
      { model: 'claude-opus-5', line: { requestedModel: 'us.anthropic.claude-opus-5' } },
      'us.anthropic.claude-opus-5',
      0.825,
    ],
    ["a gateway's name", { model: 'claude-opus-5', line: { requestedModel: 'big' } }, 'big', 0.75],
  ])('matches the responses under %s', (_what, reply, asked, usd) => {
    costState(open().reply({ input: 100_000, ...reply }), { [asked]: { inputTokens: 150_000 } });
    expect(totals()).toMatchObject({ costUsd: expect.closeTo(usd, 9), unpricedModels: [] });
  });

  it('does not count twice a response that names another model', () => {
    costState(open().reply({ input: 1000, model: 'glm-5.1' }), 1000);
    expect(input()).toBe(1000);
  });

  it.each([
    ['many small calls', 0.03, 0.03],
    ['one large call', 0.15, 0.15],
    ['calls of no stated cost', undefined, 0.03],
  ])('prices %s in their tier', (_what, costUSD, usd) => {
    costState(open().reply({ model: 'claude-haiku-5-5' }), {
      'claude-haiku-5-5': { inputTokens: 300_000, costUSD },
    });
    expect(totals().costUsd).toBeCloseTo(usd, 9);
  });

  it('survives totals that make no sense', () => {
    const log = open().reply({ input: 1000 });
    for (const usage of [null, [], { x: null }, { [SONNET]: { inputTokens: -5, outputTokens: 'many' } }, 10])
      costState(log, usage, { startTime: 'soon' });
    expect(totals()).toMatchObject({ requests: 1, inputTokens: 1000, unpricedModels: [] });
  });
});

describe('the desktop app', () => {
  const folder = '.config/Claude/local-agent-mode-sessions/account/org/local_1';
  const audit = (fields: object) => ({
    type: 'assistant',
    session_id: 'outer',
    _audit_timestamp: new Date(START).toISOString(),
    message: { id: 'msg_1', model: SONNET, usage: { input_tokens: 7000, output_tokens: 2 } },
    ...fields,
  });

  it.each([
    ['with a request id', { request_id: 'req_1' }, {}],
    ['without one', {}, {}],
    ['behind a gateway', { request_id: 'req_1' }, { requestId: undefined }],
    ["of a subagent's", { request_id: 'req_1' }, { isSidechain: true, agentId: 'a' }],
  ])('counts an audit line %s once, as the full response', (_what, fields, line) => {
    const file = join(homedir(), folder, '.claude/projects/p/inner.jsonl');
    open({ sessionId: 'inner', file }).reply({ id: 'msg_1', input: 7000, output: 500, line });
    inHome({ [`${folder}/audit.jsonl`]: jsonLines(audit(fields)) });
    expect(loadRequests()).toMatchObject([
      { sessionId: 'inner', inputTokens: 7000, outputTokens: 500, file },
    ]);
  });

  it('counts a response that only the audit log has, at its time', () => {
    inHome({ [`${folder}/audit.jsonl`]: jsonLines(audit({})) });
    expect(loadRequests()).toMatchObject([{ sessionId: 'outer', at: START, inputTokens: 7000 }]);
  });
});

describe('a second account', () => {
  function twoAccounts(second: string) {
    open().reply({ model: 'claude-haiku-4-5', input: 2e6 });
    open({ file: join(homedir(), second, 'projects/p/s.jsonl') }).reply({
      model: 'claude-haiku-4-5',
      input: 1e6,
    });
  }

  it.each(['.claude-home', '.claude2', '.config/claude-work', '.claude-profiles/work'])(
    'is counted in %s',
    (folder) => {
      twoAccounts(folder);
      expect(ccoJson(['usage'])).toMatchObject({ totals: { costUsd: 3 }, uncountedFolders: [] });
    },
  );

  it('is named where the variable leaves it out', () => {
    twoAccounts('.claude-home');
    expect(ccoJson(['usage'], { env: { CLAUDE_CONFIG_DIR: join(homedir(), '.claude') } })).toMatchObject({
      totals: { costUsd: 2 },
      uncountedFolders: [join(homedir(), '.claude-home')],
    });
  });
});

it("skips only true repeats among lines in the client's own layout", () => {
  const line = (id: string, output_tokens: number, fields = {}) => ({
    isSidechain: false,
    ...fields,
    message: {
      model: SONNET,
      id,
      content: [{ type: 'tool_use', input: { usage: {}, requestId: 'x' } }],
      usage: { output_tokens },
    },
    requestId: 'req',
    type: 'assistant',
  });
  const lines = [
    line('a', 1),
    line('a', 1),
    line('a', 9),
    line('b', 9, { isSidechain: true }),
    line('b', 9),
    line('c', 9),
  ];
  inHome({ '.claude/projects/p/s.jsonl': jsonLines(...lines) });
  expect(loadRequests().map(({ id, outputTokens, agentId }) => [id, outputTokens, agentId])).toEqual(
    ['a', 'b', 'c'].map((id) => [id, 9, undefined]),
  );
});
