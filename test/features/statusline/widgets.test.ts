import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { recordEvent } from '../../../src/store/sessions.ts';
import { ClaudeLog } from '../../support/claude-log.ts';
import { about, drawn, line, NOW, PAYLOAD, seconds, widget } from './support.ts';

const now = NOW;

describe('from the payload', () => {
  it('draws one calm line by default', () => {
    expect(line(PAYLOAD, { now })).toBe(
      'Sonnet 4.6 · shop · ████░░░░│░░ 42% · $1.50 · cache 4m · 5h 42% → 21:00 · 7d 18% → Mon 09:00',
    );
  });

  it.each([
    ['effort', { effort: { level: 'high' } }, 'high'],
    ['version', { version: '2.1.353' }, 'v2.1.353'],
    ['output-style', { output_style: { name: 'Learning' } }, 'style Learning'],
    ['output-style', { output_style: { name: 'default' } }, ''],
    ['vim', { vim: { mode: 'NORMAL' } }, 'NORMAL'],
    ['session-name', { session_name: 'cart' }, 'cart'],
    ['worktree', { worktree: { name: 'fix' } }, 'worktree fix'],
    ['folder', { cwd: 'C:\\src\\app' }, 'app'],
    ['duration', PAYLOAD, '12m'],
    ['context-percent', PAYLOAD, 'ctx 42%'],
    ['context-tokens', PAYLOAD, '84k of 200k'],
    ['context-left', PAYLOAD, '~83k to compact'],
    ['cache-hit', PAYLOAD, 'hit 93%'],
    ['cache', { prompt_cache: { expires_at: 1 } }, 'cache cold'],
    [
      'rebuild',
      { prompt_cache: { last_miss_at: NOW / 1000, last_miss_cause: { causes: ['ttl_expired_5m'] } } },
      'rebuilt (expired)',
    ],
    ['rebuild', { prompt_cache: { last_miss_at: NOW / 1000 - 600 } }, ''],
    ['session-lines', PAYLOAD, '+5 -2'],
    ['quota-5h', {}, ''],
    ['quota-5h', { rate_limits: { five_hour: { used_percentage: 99, resets_at: 1 } } }, ''],
    ['modle', {}, 'modle?'],
  ])('%s', (name, payload, expected) => {
    expect(widget(name, payload, { now })).toBe(expected);
  });

  it('shows cost in the display currency, against the budget', () => {
    const config = { 'display.currency': 'EUR', 'display.rate': 2, 'budget.usd': 5 };
    expect(widget('cost', PAYLOAD, { config })).toBe('€3.00 of €10.00');
  });
});

describe('pace', () => {
  const week = (used: number) => ({
    rate_limits: { seven_day: { used_percentage: used, resets_at: seconds('2026-05-25T00:00:00Z') } },
  });
  const thursdayNoon = Date.parse('2026-05-21T12:00:00Z');

  it('says when a quota will run out, or that it lasts', () => {
    expect(widget('pace-7d', week(70), { now: thursdayNoon })).toBe('7d out ~Sat 00:00');
    expect(widget('pace-7d', week(25), { now: thursdayNoon })).toBe('7d lasts (~50%)');
  });

  it('counts only working hours', () => {
    const config = { 'statusline.workHours': 'Mon-Fri 8-16' };
    expect(widget('pace-7d', week(63), { now: thursdayNoon, config })).toBe('7d lasts (~90%)');
    expect(widget('pace-7d', week(87.5), { now: thursdayNoon, config })).toBe('7d out ~08:00');
  });

  it('makes no projection from the first moments of a window', () => {
    expect(widget('pace-7d', week(3), { now: Date.parse('2026-05-18T01:00:00Z') })).toBe('');
  });
});

describe('from the log', () => {
  it('does not search a folder that is given as the log', () => {
    const log = new ClaudeLog().reply({ input: 100_000 });
    expect(widget('cost', { transcript_path: dirname(log.file) })).toBe('');
  });

  it('shows the smaller context after a compaction, and the same spend', () => {
    const log = new ClaudeLog().reply({ input: 150_000 });
    const payload = {
      ...about(log),
      context_window: { context_window_size: 200_000, current_usage: null, used_percentage: 75 },
    };
    const config = { 'statusline.preset': 'minimal' } as const;
    expect(line(payload, { config })).toBe('sonnet-4-6 · ctx 75% · $0.45');
    log.compaction(150_000, 20_000);
    expect(line(payload, { config })).toBe('sonnet-4-6 · ctx 10% · $0.45');
  });

  it.each([
    ['towards the fold on a large window', 120_000, 1e6, {}, '████████░░ 120k folds at 150k'],
    ['up, past a fold that was not made', 400_000, 1e6, {}, '██████████ 400k of 1M'],
    ['towards the window with folding off', 120_000, 1e6, { 'fold.enabled': false }, '█░░░│░░░░░░ 12%'],
    ['towards the compaction of a small window', 80_000, 160_000, {}, '██████░░░░ 80k folds at 127k'],
    ['towards a budget below the fold', 50_000, 1e6, { 'budget.tokens': 100_000 }, '█████░░░░░ 50%'],
    [
      "towards a budget's own fold",
      40_000,
      1e6,
      { 'budget.tokens': 100_000, 'budget.auto': true },
      '█████░░░░░ 40k folds at 80k',
    ],
  ])('fills the bar %s', (_, input_tokens, context_window_size, changes, shown) => {
    const log = new ClaudeLog();
    const { sessionId } = log;
    recordEvent(sessionId, { type: 'start', source: 'startup', sessionId, cwd: '/', via: 'module' });
    const payload = {
      ...about(log),
      context_window: { context_window_size, current_usage: { input_tokens } },
    };
    expect(widget('context', payload, { config: { 'fold.atTokens': 150_000, ...changes } })).toBe(shown);
  });

  it.each([
    ['CLAUDE_CODE_AUTO_COMPACT_WINDOW', '300000', '████░░░░░░ 120k folds at 267k'],
    ['DISABLE_AUTO_COMPACT', '1', '█░░░░░░░░░ 12%'],
  ])("heeds the user's %s", (name, value, shown) => {
    const log = new ClaudeLog();
    const { sessionId } = log;
    recordEvent(sessionId, { type: 'start', source: 'startup', sessionId, cwd: '/', via: 'module' });
    const context_window = { context_window_size: 1e6, current_usage: { input_tokens: 120_000 } };
    expect(
      drawn({ ...about(log), context_window }, ['--widget', 'context'], { [name]: value, LANG: 'C.UTF-8' }),
    ).toBe(shown);
  });

  it('marks the fold only where cco can fold, and counts anomalies', () => {
    const log = new ClaudeLog();
    const start = { type: 'start', source: 'startup', sessionId: log.sessionId, cwd: '/' } as const;
    const payload = { ...PAYLOAD, ...about(log) };
    const config = { 'fold.atTokens': 100_000 };
    recordEvent(log.sessionId, { ...start, via: 'command' });
    expect(widget('context', payload, { config })).toBe('████░░░░│░░ 42%');
    recordEvent(log.sessionId, { ...start, via: 'module' });
    expect(widget('context', payload, { config })).toBe('████████░░ 84k folds at 100k');
    const anomaly = {
      type: 'anomaly',
      tool: 'Read',
      cause: 'other',
      tokens: 9,
      baselineTokens: 1,
      notified: false,
    } as const;
    for (let count = 0; count < 100; count++) recordEvent(log.sessionId, anomaly);
    expect(widget('anomalies', payload)).toBe('100 spikes');
    recordEvent(log.sessionId, anomaly);
    expect(widget('anomalies', payload)).toBe('101 spikes');
  });

  it('follows the cache where the client does not report it', () => {
    const log = new ClaudeLog({ at: NOW - 20 * 60_000 }).reply({ cacheWrite: 50_000 });
    expect(widget('cache', about(log), { now })).toBe('cache cold');
    log.wait(19 * 60_000).reply({ cacheWrite: 51_000 });
    expect(widget('cache', about(log), { now })).toBe('cache 4m');
    expect(widget('rebuild', about(log), { now })).toBe('rebuilt (expired)');
  });

  it('gives tokens, speed, CO2e and the permission mode', () => {
    const log = new ClaudeLog().prompt('go', { permissionMode: 'plan' }).wait(9000);
    log
      .reply({ id: 'a', input: 10_000, cacheRead: 990_000, output: 9 })
      .wait(9000)
      .reply({ id: 'a', input: 10_000, cacheRead: 990_000, output: 1000 });
    const config = { 'statusline.lines': [['tokens', 'speed', 'co2', 'cache-hit', 'permission-mode']] };
    expect(line(about(log), { config })).toBe('1M in 1k out · 50 tok/s · ~4 g CO2e · hit 99% · plan');
  });

  it('never passes an unpriced model off as free', () => {
    const log = new ClaudeLog().reply({ model: 'made-up', input: 100_000 });
    expect(widget('cost', about(log))).toBe('unpriced');
    expect(widget('cost', about(log.reply({ input: 100_000 })))).toBe('$0.30+');
  });
});

describe('activity', () => {
  const shown = (log: ClaudeLog) =>
    line(about(log), { now: log.at, config: { 'statusline.lines': [['tools', 'agents', 'todos']] } });

  it('lists tools until they return or are interrupted', () => {
    const read = (id: string) => ({ id, name: 'Read', input: { file_path: `/app/${id}.ts` } });
    const log = new ClaudeLog().reply({ calls: [read('a'), read('b')] });
    expect(shown(log)).toBe('▸ Read ×2 1s');
    expect(shown(log.result('a', 'text'))).toBe('▸ Read b.ts 2s');
    expect(shown(log.prompt('[Request interrupted by user]'))).toBe('');
  });

  it('keeps a background subagent until its notification', () => {
    const log = new ClaudeLog().reply({
      calls: [{ id: 'g', name: 'Agent', input: { subagent_type: 'Explore' } }],
    });
    const content = [{ type: 'tool_result', tool_use_id: 'g', content: 'launched' }];
    log
      .line({
        type: 'user',
        message: { content },
        toolUseResult: { status: 'async_launched', agentId: 'a1' },
      })
      .prompt('meanwhile');
    expect(shown(log)).toBe('agents Explore 3s');
    expect(shown(log.prompt('<task-notification><task-id>a1</task-id></task-notification>'))).toBe('');
  });

  it('forgets what was running when the session was last closed', () => {
    const log = new ClaudeLog().reply({ calls: [{ id: 'b', name: 'Bash', input: {} }] });
    recordEvent(log.sessionId, {
      type: 'start',
      source: 'resume',
      sessionId: log.sessionId,
      cwd: '/',
      via: 'command',
    });
    expect(shown(log)).toBe('');
  });

  it('counts todos of both kinds', () => {
    const todos = [{ status: 'completed' }, { status: 'in_progress' }, { status: 'pending' }];
    expect(shown(new ClaudeLog().tool('TodoWrite', { todos }, 'ok'))).toBe('todo 1/3');
    const log = new ClaudeLog();
    for (const id of ['1', '2']) {
      log.reply({ calls: [{ id, name: 'TaskCreate', input: {} }] });
      log.line({
        type: 'user',
        message: { content: [{ type: 'tool_result', tool_use_id: id }] },
        toolUseResult: { task: { id } },
      });
    }
    expect(shown(log.tool('TaskUpdate', { taskId: '2', status: 'completed' }, 'ok'))).toBe('todo 1/2');
  });
});
