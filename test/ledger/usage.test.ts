import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { sumBy } from '../../src/base/collections.ts';
import { runCommand } from '../../src/cli/run.ts';
import { commandName } from '../../src/ledger/command-name.ts';
import { updateConfig } from '../../src/store/config.ts';
import { createScreen } from '../../src/terminal/screen.ts';
import { displayWidth } from '../../src/terminal/width.ts';
import { ClaudeLog } from '../support/claude-log.ts';
import { cco, ccoJson } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';

const NOW = Date.parse('2026-05-21T16:27Z');
const GROUPINGS = 'day week month block session project model agent tool command mcp file'.split(' ');
const surroundings = { cwd: '/work/app', now: NOW, screen: createScreen(80), warn() {}, progress() {} };
const text = async (line = '') => (await runCommand('usage', line, surroundings)).text;
const usage = async (line = '') => JSON.parse(await text(`${line} --json`));
const column = async (line: string, field: string) =>
  (await usage(line)).rows.map((row) => [row.key, row[field]]);

describe('counting', () => {
  it('keeps the finished copy of a response, also when it comes after a report', async () => {
    const log = new ClaudeLog().reply({ id: 'm', output: 9 }).reply({ id: 'm', output: 9 });
    await usage();
    log.reply({ id: 'm', output: 159 });
    expect((await usage()).totals).toMatchObject({ requests: 1, outputTokens: 159 });
  });

  it('counts a gateway response once', async () => {
    const reply = { id: 'm', input: 100, line: { requestId: undefined } };
    new ClaudeLog().reply(reply).reply(reply);
    expect((await usage()).totals.inputTokens).toBe(100);
  });

  it('credits a copied response to the first session', async () => {
    new ClaudeLog({ sessionId: 'a', at: NOW }).reply({ id: 'm1', input: 100 });
    await usage();
    new ClaudeLog({ sessionId: 'b', at: NOW }).reply({ id: 'm1', input: 100 }).reply({ input: 10 });
    expect(await column('--by session', 'inputTokens')).toEqual([
      ['a', 100],
      ['b', 10],
    ]);
  });

  it('counts subagents in their session', async () => {
    const { file } = new ClaudeLog({ sessionId: 's' }).reply({ output: 100 });
    const under = (name: string) =>
      new ClaudeLog({ sessionId: 's', file: file.replace('.jsonl', `/subagents/${name}.jsonl`) });
    under('agent-a').reply({ output: 200 });
    under('workflows/w/agent-b').reply({ output: 300 });
    expect(await column('--by session', 'outputTokens')).toEqual([['s', 600]]);
  });
});

describe('pricing', () => {
  it('prices one-hour cache writes', async () => {
    new ClaudeLog().reply({
      cacheWrite: 100_000,
      usage: { cache_creation: { ephemeral_1h_input_tokens: 100_000 } },
    });
    expect((await usage()).totals.costUsd).toBeCloseTo(0.6, 9);
  });

  it('names an unpriced model, and marks the total', async () => {
    new ClaudeLog().reply({ model: 'claude-opus-5-5', input: 100_000 }).reply({ model: 'made-up', input: 5 });
    expect(await usage()).toMatchObject({ totals: { costUsd: 0.4 }, unpricedModels: ['made-up'] });
    expect(await text()).toMatch(/^\$0\.40\+[\s\S]*incomplete: no price is known for made-up/);
  });

  it('shows another currency once it has a rate, and keeps JSON in dollars', async () => {
    new ClaudeLog().reply({ output: 200_000 });
    updateConfig({ 'display.currency': 'eur' });
    expect(cco(['usage'])).toMatchObject({
      stdout: expect.stringMatching(/^\$3\.00/),
      stderr: expect.stringContaining('display.rate'),
    });
    updateConfig({ 'display.rate': 0.5 });
    expect(await text()).toMatch(/^€1\.50/);
    expect((await usage()).totals.costUsd).toBe(3);
  });
});

describe('selecting', () => {
  it("takes today in the user's zone", async () => {
    new ClaudeLog({ at: Date.parse('2026-05-21T10:00Z') }).reply({
      model: 'claude-haiku-4-5',
      output: 200_000,
    });
    new ClaudeLog({ at: Date.parse('2026-05-21T16:00Z') }).reply({
      model: 'claude-haiku-4-5',
      output: 400_000,
    });
    expect(await column('--since today --timezone Asia/Tokyo', 'costUsd')).toEqual([['2026-05-22', 2]]);
    expect(ccoJson(['usage'], { env: { TZ: 'Asia/Tokyo' } }).rows.map(({ key }) => key)).toEqual([
      '2026-05-21',
      '2026-05-22',
    ]);
  });

  it('does not move a block with the period', async () => {
    new ClaudeLog({ at: Date.parse('2026-05-20T22:30Z') })
      .reply()
      .wait(2 * 3_600_000)
      .reply();
    expect(await column('--by block --since today --timezone UTC', 'requests')).toEqual([
      ['2026-05-20 22:00', 1],
    ]);
  });

  it('takes a project by folder or by name, and an agent', async () => {
    for (const cwd of ['/work/app', '/work/app/web', '/work/apple', 'D:\\Code\\Shop'])
      new ClaudeLog({ cwd }).reply();
    const lines = [
      '--project /work/app',
      '--project app',
      '--project d:/code',
      '--agent claude,codex',
      '--agent codex',
    ];
    expect(await Promise.all(lines.map(async (line) => (await usage(line)).totals.requests))).toEqual([
      2, 3, 1, 4, 0,
    ]);
  });

  it.each([
    ['--by dya', /Did you mean "day"/],
    ['--agent codx', /Did you mean "codex"/],
    ['--timezone Mars', /not a time zone/],
    ['--since today --until yesterday', /not before/],
    ['--input nowhere', /no file or folder/],
  ])('refuses %s', async (line, error) => {
    expect(await runCommand('usage', line, surroundings)).toMatchObject({
      exitCode: 2,
      error: expect.stringMatching(error),
    });
  });

  it('says so when there is nothing to read', async () => {
    expect(await text()).toMatch(/No requests found/);
    expect(cco(['sources']).stdout).toMatch(/No agent logs were found in:[\s\S]*\.codex/);
    expect(cco(['usage', '--input', scratch({ 'a.json': '{}' })])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Found no log/),
    });
  });
});

describe('a working session', () => {
  const work = () =>
    new ClaudeLog({ sessionId: 'abc-1', cwd: `/work/${'long'.repeat(30)}`, at: NOW })
      .prompt('look \u001b[31maround')
      .tool('Read', { file_path: '/a.ts' }, 'x'.repeat(40_000), { cacheWrite: 20_000 })
      .tool('Bash', { command: 'cd x && git diff' }, 'x'.repeat(310), {
        cacheRead: 20_000,
        cacheWrite: 10_000,
        output: 30,
      })
      .prompt('now fix it')
      .tool('mcp__db__query', {}, 'rows', { cacheRead: 30_000, cacheWrite: 200, output: 9000 })
      .compaction(30_000)
      .reply({ cacheWrite: 20_000 });

  it.each(GROUPINGS)('adds up by %s, within 80 columns', async (by) => {
    const gone = new ClaudeLog().reply({ output: 1000 });
    await usage();
    rmSync(gone.file);
    work();
    const { rows, totals } = await usage(`--by ${by}`);
    const billed = (50_200 * 3.75 + 50_000 * 0.3 + 10_030 * 15) / 1e6;
    expect(totals.costUsd).toBeCloseTo(billed, 9);
    expect(sumBy(rows, (row) => row.costUsd)).toBeCloseTo(billed, 9);
    expect(rows.every((row) => row.costUsd > 0)).toBe(true);
    expect(Math.max(...(await text(`--by ${by}`)).split('\n').map(displayWidth))).toBeLessThanOrEqual(80);
  });

  it('charges a read its write and its later reads, up to the compaction', async () => {
    work();
    const [row] = (await usage('--by file')).rows;
    expect(row).toMatchObject({ key: '/a.ts', calls: 1, tokens: 10_000 });
    expect(row.costUsd).toBeCloseTo((10_000 * (3.75 + 0.3)) / 1e6, 3);
    expect((await usage('--by command')).rows[0].key).toBe('git diff');
    expect((await usage('--by mcp')).rows[0].key).toBe('db');
  });

  it('shows the prompt behind each turn while the log exists', async () => {
    const { file } = work();
    const { turns, rows } = await usage('abc');
    expect(turns).toMatchObject([{ requests: 2 }, { prompt: 'now fix it', requests: 2 }]);
    expect(rows.map((row) => [row.turn, row.contextTokens])).toEqual([
      [1, 20_000],
      [1, 30_000],
      [2, 30_200],
      [2, 20_000],
    ]);
    expect(await text('last')).toMatch(/now fix it\n.*look {2}\[31maround/);
    rmSync(file);
    expect((await usage('abc')).turns).toMatchObject([{ prompt: null, requests: 4 }]);
  });

  it('refuses an id that fits no session, or several', async () => {
    work();
    new ClaudeLog({ sessionId: 'abc-2' }).reply();
    expect((await runCommand('usage', 'abc', surroundings)).error).toMatch(/2 sessions start with/);
    expect((await runCommand('usage', 'zzz', surroundings)).error).toMatch(/No session matches/);
  });
});

it.each([
  ['cd "my app" && CI=1 timeout 60 npm test 2>&1 | tail', 'npm test'],
  ['git -C web --no-pager log', 'git log'],
  ['# look; first\necho "a; b"; /usr/bin/grep -r x .', 'grep'],
  ['for f in *.ts; do wc -l $f; done', 'wc'],
  ['cd x', 'cd'],
])('names the command %j', (command, name) => {
  expect(commandName(command)).toBe(name);
});
