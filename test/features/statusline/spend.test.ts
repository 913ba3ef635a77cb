import { appendFileSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cachePath } from '../../../src/features/statusline/sources/cache-file.ts';
import type { Job } from '../../../src/features/statusline/sources/jobs.ts';
import { recordEvent } from '../../../src/store/sessions.ts';
import { money } from '../../../src/terminal/format.ts';
import { ClaudeLog } from '../../support/claude-log.ts';
import { ccoJson } from '../../support/cli.ts';
import { about, drawn, NOW, seconds, widget, workersDone } from './support.ts';

/** Sonnet 4.6 charges $15 for a million tokens of output. */
const worth = (usd: number) => ({ output: Math.round((usd / 15) * 1e6) });
const logAt = (iso: string) => new ClaudeLog({ at: Date.parse(iso) });
const cacheFile = (folder: string) => cachePath(folder, readdirSync(cachePath(folder))[0]);

describe('today and the block', () => {
  it("takes today as the user's day, not the UTC day", () => {
    logAt('2026-05-21T10:00:00Z').reply(worth(1));
    const log = logAt('2026-05-21T16:00:00Z').reply(worth(2));
    const now = Date.parse('2026-05-21T16:27:00Z');
    expect(widget('today', about(log), { now, config: { 'display.timezone': 'Asia/Tokyo' } })).toBe(
      'today $2.00',
    );
    expect(widget('today', about(log), { now })).toBe('today $3.00');
  });

  it("ends the block at the client's reset time, or at an estimate marked as one", () => {
    const log = logAt('2026-05-21T19:10:00Z').reply(worth(1));
    const rate_limits = { five_hour: { used_percentage: 5, resets_at: seconds('2026-05-21T21:00:00Z') } };
    expect(widget('block', { ...about(log), rate_limits }, { now: NOW })).toBe('block $1.00 → 21:00');
    expect(widget('block', about(log), { now: NOW })).toBe('block $1.00 → ~00:00');
    expect(widget('burn', about(log), { now: NOW })).toBe('~$3.00/h');
  });

  it('agrees with cco usage on streamed, copied and subagent responses, draw after draw', () => {
    const at = NOW - 3_600_000;
    const first = new ClaudeLog({ at }).reply({ id: 'm1', output: 9 });
    const today = () => widget('today', about(first), { now: NOW });
    today();
    first.reply({ id: 'm1', ...worth(1) });
    for (let count = 0; count < 300; count++) first.reply({ id: `n${count}`, ...worth(0.03) });
    today();
    const copy = new ClaudeLog({ at }).reply({ id: 'm1', ...worth(1) });
    for (let count = 0; count < 300; count++) copy.reply({ id: `n${count}`, ...worth(0.03) });
    copy.reply(worth(2));
    new ClaudeLog({ at, file: first.file.replace('.jsonl', '/subagents/agent-a.jsonl') }).reply(worth(4));
    expect(today()).toBe('today $16.00');
    expect(money(ccoJson(['usage']).totals.costUsd)).toBe('$16.00');
    expect(widget('cost', about(first))).toBe('$14.00');
    rmSync(copy.file);
    expect(today()).toBe('today $16.00');
  });

  it('forgets old days without moving the blocks', () => {
    const log = logAt('2026-05-18T00:30:00Z');
    let shown = '';
    for (let hour = 0; hour < 63; hour++)
      shown = widget('block', about(log.reply(worth(1))), { now: log.wait(3_599_000).at - 3_500_000 });
    expect(shown).toBe('block $3.00 → ~17:00');
    expect(readFileSync(cacheFile('spend'), 'utf8').split('\n').length).toBeLessThan(45);
  });

  it('hides the figure until a worker has been through a long history', async () => {
    const logs = Array.from({ length: 50 }, () => new ClaudeLog({ at: Date.now() }).reply(worth(1)));
    expect(drawn(about(logs[0]), ['--widget', 'burn'])).toBe('');
    await workersDone();
    logs[7].reply(worth(1));
    expect(drawn(about(logs[0]), ['--widget', 'burn'])).toBe('~$306.00/h');
    const jobs: Job[] = [];
    widget('burn', about(logs[0]), { now: Date.now() + 90_000, jobs });
    expect(jobs).toEqual([{ kind: 'spend' }]);
  });
});

describe('savings and waste', () => {
  it('are those of cco session, once a worker has them', async () => {
    const log = new ClaudeLog().tool('Read', { file_path: '/work/app/big.ts' }, 'x'.repeat(310_000), {
      input: 1000,
    });
    recordEvent(
      log.sessionId,
      { type: 'withheld', reason: 'repeat', path: '/work/app/other.ts', chars: 310_000 },
      log.at,
    );
    log.wait(1000).reply({ cacheWrite: 101_000 }).reply({ cacheRead: 101_000 });
    expect(drawn(about(log), ['--widget', 'waste'])).toBe('');
    await workersDone();
    const { savings, waste } = ccoJson(['session', log.sessionId]);
    expect(widget('waste', about(log))).toBe(`waste ~${money(waste.totalUsd)}`);
    expect(widget('saved', about(log))).toBe(`saved ~${money(savings.netUsd)}`);
  });
});

describe('what is stored between draws', () => {
  it('waits for the end of a line that is being written', () => {
    const log = new ClaudeLog().reply(worth(1)).reply(worth(2));
    const whole = readFileSync(log.file);
    truncateSync(log.file, whole.length - 20);
    expect(widget('cost', about(log))).toBe('$1.00');
    appendFileSync(log.file, whole.subarray(-20));
    expect(widget('cost', about(log))).toBe('$3.00');
  });

  it('starts again when a log is rewritten or prices change', () => {
    const log = new ClaudeLog().reply(worth(1));
    widget('cost', about(log));
    writeFileSync(log.file, '');
    expect(widget('cost', about(log.reply(worth(2)).reply(worth(4))))).toBe('$6.00');
    const config = { 'pricing.models': { 'claude-sonnet-4-6': { input: 3, output: 30 } } };
    expect(widget('cost', about(log), { config })).toBe('$12.00');
  });

  it('recovers from being cut at any point', () => {
    const log = new ClaudeLog().reply({ id: 'a', ...worth(1) }).reply(worth(2));
    widget('cost', about(log));
    const whole = readFileSync(cacheFile('sessions'));
    log.reply({ id: 'a', ...worth(1) });
    for (let length = 0; length < whole.length; length += 23) {
      writeFileSync(cacheFile('sessions'), whole.subarray(0, length));
      expect(widget('cost', about(log))).toBe('$3.00');
    }
  });

  it('writes only the latest rows of a long session, and counts an old response once', () => {
    const log = new ClaudeLog();
    for (let n = 0; n < 400; n++) log.reply({ id: `r${n}`, ...worth(1) });
    widget('cost', about(log));
    expect(widget('cost', about(log.reply({ id: 'r0', ...worth(2) }).reply(worth(1))))).toBe('$402.00');
    const files = readdirSync(cachePath('sessions')).map((name) => cachePath('sessions', name));
    const [head, settled] = ['.jsonl', '.rows'].map((end) => files.find((file) => file.endsWith(end)) ?? '');
    expect(readFileSync(head).length).toBeLessThan(2000);
    truncateSync(settled, 1000);
    expect(widget('cost', about(log.reply({ id: 'r399', ...worth(1) })))).toBe('$402.00');
  });

  it("leaves a newer cco's file alone", () => {
    const log = new ClaudeLog().reply(worth(1));
    widget('cost', about(log));
    writeFileSync(cacheFile('sessions'), '{"v":99}\n');
    expect(widget('cost', about(log))).toBe('');
    expect(readFileSync(cacheFile('sessions'), 'utf8')).toBe('{"v":99}\n');
  });
});
