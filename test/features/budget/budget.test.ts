import { appendFileSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../../src/base/time.ts';
import { dispatch } from '../../../src/client/dispatch.ts';
import { budget, cacheExpiry } from '../../../src/features/budget/hook.ts';
import { runningCost } from '../../../src/features/budget/running-cost.ts';
import { createPricer } from '../../../src/pricing/pricer.ts';
import { defaultConfig, loadConfig, updateConfig } from '../../../src/store/config.ts';
import { ClaudeLog } from '../../support/claude-log.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { scratch } from '../../support/scratch.ts';
import { LongSession } from '../simulate/long-session.ts';

async function notice(log: ClaudeLog, fields: object = {}, via: 'command' | 'module' = 'command') {
  const caller = { session_id: log.sessionId, cwd: log.cwd, transcript_path: log.file };
  const payload = { ...caller, hook_event_name: 'UserPromptSubmit', prompt: 'Go on', ...fields };
  const reply = await dispatch(payload, via, {}, [budget, cacheExpiry]);
  expect(reply.toModel).toBeUndefined();
  return reply.toUser;
}
const fresh = () => new ClaudeLog({ at: Date.now() - MINUTE });
const at = (log: ClaudeLog, tokens: number, via?: 'module') =>
  notice(log.reply({ cacheRead: tokens }), {}, via);

describe('a budget in tokens', () => {
  test('warns once at each level, with the cost', async () => {
    updateConfig({ 'budget.tokens': '100k' });
    const log = fresh();
    const warned = [];
    for (let tokens = 40_000; tokens <= 110_000; tokens += 5000)
      if (await at(log, tokens)) warned.push(tokens);
    expect(warned).toEqual([50_000, 70_000, 85_000, 95_000]);
    expect(await at(fresh(), 50_000)).toBe(
      'cco: the context is 50k tokens, 50% of the 100k budget. This session has cost $0.02.',
    );
  });

  test("is the model's window until one is set", async () => {
    expect(await at(fresh(), 150_000)).toBeUndefined();
    expect(await notice(fresh().reply({ model: 'claude-sonnet-4-5', input: 250_000 }))).toBeUndefined();
    expect(await notice(fresh().reply({ model: 'claude-haiku-4-5', input: 150_000 }))).toContain(
      '75% of the 200k window',
    );
  });

  test('repeats only the high levels after a compaction', async () => {
    updateConfig({ 'budget.tokens': '100k' });
    const log = fresh();
    expect(await at(log, 90_000)).toContain('90%');
    await notice(log.compaction(90_000), { hook_event_name: 'SessionStart', source: 'compact' });
    expect(await notice(log)).toBeUndefined();
    expect(await at(log, 72_000)).toBeUndefined();
    expect(await at(log, 86_000)).toContain('86%');
  });

  test('lists what could leave from 85%', async () => {
    updateConfig({ 'budget.tokens': '200k' });
    const session = new LongSession({ at: Date.now() - MINUTE })
      .big('', 'Read', { file_path: '/work/app/a.ts' })
      .bigs(3);
    expect(await notice(session.big().log)).not.toContain('could leave');
    const text = await notice(session.quiet(1).log);
    expect(text).toContain('~120k tokens could leave');
    expect(text).toMatch(/~30.1k {2}Read \/work\/app\/a.ts/);
  });

  test('with auto, folds at 80% or recommends /compact, and is urgent at 90%', async () => {
    updateConfig({ 'budget.tokens': '100k', 'budget.auto': true });
    expect(await at(fresh(), 80_000, 'module')).toContain('cco will fold');
    const log = fresh();
    expect(await at(log, 80_000)).toContain('Run /compact');
    expect(await at(log, 90_000)).toContain('Urgent: run /compact');
    updateConfig({ 'fold.enabled': false });
    expect(await at(fresh(), 80_000, 'module')).toContain('Run /compact');
  });

  test('recommends /compact where a fold would free nothing', async () => {
    updateConfig({ 'budget.tokens': '100k' });
    expect(await at(fresh(), 86_000, 'module')).toContain('Run /compact');
  });

  test('warns once among parallel calls, and never inside a subagent', async () => {
    updateConfig({ 'budget.tokens': '100k' });
    const log = fresh().reply({ cacheRead: 60_000 });
    const tool = { hook_event_name: 'PostToolUse', tool_name: 'Bash', tool_input: {}, tool_response: '' };
    expect(await notice(log, { ...tool, agent_id: 'a1' })).toBeUndefined();
    const notices = await Promise.all(Array.from({ length: 10 }, () => notice(log, tool)));
    expect(notices.filter(Boolean)).toHaveLength(1);
  });
});

describe('a budget in dollars', () => {
  test("counts each response once, and the subagents' too", async () => {
    updateConfig({ 'budget.usd': 3 });
    const log = fresh().reply({ id: 'm1', output: 9 });
    expect(await notice(log)).toBeUndefined();
    expect(
      await notice(log.reply({ id: 'm1', output: 60_000 }).reply({ id: 'm1', output: 60_000 })),
    ).toBeUndefined();
    const file = log.file.replace('.jsonl', '/subagents/agent-a.jsonl');
    new ClaudeLog({ sessionId: log.sessionId, file }).reply({ output: 50_000 });
    expect(await notice(log)).toBe('cco: this session has cost $1.65, 55% of its $3.00 budget.');
    expect(runningCost(log.sessionId, log.file, createPricer(defaultConfig()))).toBeCloseTo(1.65);
    expect(await notice(log)).toBeUndefined();
  });

  test('is not set off by history that was written to the log again', async () => {
    updateConfig({ 'budget.usd': 5 });
    const log = fresh();
    for (let nth = 0; nth < 150; nth++) log.reply({ output: 1000 });
    expect(await notice(log)).toBeUndefined();
    appendFileSync(log.file, readFileSync(log.file));
    expect(await notice(log)).toBeUndefined();
  });
});

describe('an expired cache', () => {
  const idleFor = (ms: number, reply: object = {}) =>
    new ClaudeLog({ at: Date.now() - ms }).reply({ cacheRead: 190_000, cacheWrite: 10_000, ...reply });
  const forAnHour = { usage: { cache_creation: { ephemeral_1h_input_tokens: 10_000 } } };

  test('is priced for the user, once', async () => {
    const log = idleFor(10 * MINUTE);
    expect(await notice(log)).toContain('200k tokens again, for up to $0.75 instead of $0.06');
    expect(await notice(log)).toBeUndefined();
  });

  test('goes by the lifetime that was paid for', async () => {
    expect(await notice(idleFor(10 * MINUTE, forAnHour))).toBeUndefined();
    expect(await notice(idleFor(2 * HOUR, forAnHour))).toContain('$1.20');
  });

  test('goes unmentioned when the context is small, was folded, or is not about to be sent', async () => {
    expect(await notice(idleFor(HOUR, { cacheRead: 20_000 }))).toBeUndefined();
    expect(await notice(idleFor(HOUR).compaction(200_000, 70_000))).toBeUndefined();
    expect(await notice(idleFor(HOUR), { prompt: '/clear' })).toBeUndefined();
  });
});

describe('cco budget', () => {
  test("measures the project's latest session", () => {
    const cwd = scratch();
    new ClaudeLog({ cwd }).reply({ cacheRead: 60_000, output: 10_000 });
    const { stdout } = cco(['budget', 'set', '120,000'], { cwd });
    expect(stdout).toContain('50%  60k of the 120k budget');
    expect(ccoJson(['budget', 'set', '$2.50'], { cwd })).toMatchObject({
      limit: { tokens: 120_000, source: 'budget' },
      limitUsd: 2.5,
      session: { contextTokens: 60_000, costUsd: expect.closeTo(0.168) },
    });
    expect(ccoJson(['budget', 'model', 'Haiku-4.5'], { cwd }).limit).toEqual({
      tokens: 200_000,
      source: 'window',
    });
  });

  test('turns auto on, and the limits off, with no session', () => {
    updateConfig({ 'budget.tokens': 5000, 'budget.usd': 5 });
    expect(cco(['budget', 'auto', 'on']).stdout).toContain('No session');
    cco(['budget', 'set', 'off']);
    expect(loadConfig()).toMatchObject({ 'budget.auto': true, 'budget.tokens': 0, 'budget.usd': 0 });
  });

  test.each([
    [['set'], 'shell'],
    [['set', '5'], '5usd'],
    [['set', 'lots'], 'not an amount'],
    [['set', '900M'], 'from 0 to'],
    [['model', 'claude-opus-9x'], 'No window'],
    [['auto', 'maybe'], 'true or false'],
  ])('refuses %j, and changes nothing', (args, cause) => {
    expect(cco(['budget', ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
    expect(loadConfig()).toEqual(defaultConfig());
  });
});
