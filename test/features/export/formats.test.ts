import { describe, expect, it } from 'vitest';
import { ClaudeLog } from '../../support/claude-log.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { scratch } from '../../support/scratch.ts';
import { FORMATS, HOSTILE, hostileWork, twoProjects, workNamed } from './support.ts';

const exported = (...args: string[]) => cco(['export', ...args]).stdout;
const rowsOf = (jsonl: string) =>
  jsonl
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

describe('figures', () => {
  it('gives the total of cco usage in every format', () => {
    twoProjects();
    const { totals } = ccoJson(['usage']);
    expect(totals.costUsd).toBeCloseTo(3.298);
    expect(JSON.parse(exported('json')).totals).toMatchObject({
      requests: 6,
      costUsd: expect.closeTo(3.298),
    });
    expect(sum(rowsOf(exported('jsonl')).map((row) => row.costUsd))).toBeCloseTo(3.298);
    expect(exported('md')).toContain('**$3.30** at list prices in 2 sessions, 2026-05-01 to 2026-06-01.');
    expect(exported('card')).toContain('>$3.30</text>');
    expect(exported('csv').trim().split('\n')).toEqual([
      'day,agent,project,sessionId,model,requests,inputTokens,outputTokens,cacheReadTokens,cacheWriteTokens,costUsd,estimated',
      '2026-05-01,claude-code,/work/shop,shop-1,claude-sonnet-4-6,2,0,200000,0,0,3.000000,false',
      '2026-06-01,claude-code,/work/blog,blog-1,claude-haiku-4-5,4,0,0,80000,232000,0.298000,false',
    ]);
  });

  it('follows the shared filters', () => {
    twoProjects();
    expect(ccoJson(['export', '--project', 'shop']).totals.costUsd).toBe(3);
    expect(ccoJson(['export', '--since', '2026-05-15']).projects).toMatchObject([{ key: '/work/blog' }]);
    expect(exported('csv', '--timezone', 'Asia/Tokyo')).toContain('2026-05-02,claude-code,/work/shop');
  });

  it('marks folds and cache rebuilds at the request that shows them', () => {
    twoProjects();
    expect(ccoJson(['export']).sessions[1]).toMatchObject({
      context: [
        [1, 80_000],
        [2, 100_000],
        [3, 100_000],
        [4, 32_000],
      ],
      marks: [
        { kind: 'rebuild', request: 3, cause: 'expired', tokens: 100_000 },
        { kind: 'fold', request: 4, beforeTokens: 100_000 },
      ],
    });
  });

  it('thins a long curve and keeps its cliff', () => {
    const log = new ClaudeLog();
    for (let index = 0; index < 1000; index++) log.reply({ cacheRead: 1000 + (index % 502) * 100 });
    const { context } = ccoJson(['export']).sessions[0];
    expect(context.length).toBeLessThan(310);
    expect(context).toEqual(
      expect.arrayContaining([
        [502, 51_100],
        [503, 1000],
        [1000, 50_700],
      ]),
    );
  });

  it('has the findings of cco audit and the waste of cco report', () => {
    workNamed('acme');
    const { audit, totals, trend } = ccoJson(['export']);
    expect(audit.findings).toEqual(ccoJson(['audit']).findings);
    const { waste } = ccoJson(['report', '--all']);
    expect(waste.repeatUsd).toBeGreaterThan(0);
    expect(totals.repeatUsd).toBeCloseTo(waste.repeatUsd, 6);
    expect(sum(trend.rows.map((row) => row.repeatUsd))).toBeCloseTo(waste.repeatUsd, 6);
  });

  it('shows quiet days in the trend, but not the centuries of a wrong clock', () => {
    new ClaudeLog({ at: Date.UTC(2026, 0, 1) })
      .reply({ output: 1 })
      .wait(2 * 86_400_000)
      .reply({ output: 1 });
    expect(ccoJson(['export']).trend.rows.map((row) => row.requests)).toEqual([1, 0, 1]);
    new ClaudeLog({ at: Date.UTC(2001, 0, 1) }).reply({ output: 1 });
    expect(ccoJson(['export']).trend.rows.map((row) => row.key)).toEqual(['2001-01', '2026-01']);
  });

  it('never passes off a model with no price as free', () => {
    new ClaudeLog().reply({ model: 'made-up', output: 9 });
    expect(exported('csv')).toMatch(/made-up,1,0,9,0,0,,false/);
    expect(exported('md')).toContain('Costs are incomplete: no price for made-up.');
    expect(exported('card')).toContain('(incomplete)');
  });

  it('keeps estimated counts apart', () => {
    twoProjects();
    const message = (sender: string) => ({
      uuid: sender,
      sender,
      text: 'word '.repeat(99),
      created_at: '2026-05-02T10:00:00Z',
    });
    const chats = [
      {
        uuid: 'chat',
        created_at: '2026-05-02T10:00:00Z',
        chat_messages: [message('human'), message('assistant')],
      },
    ];
    const inputs = [
      '--input',
      scratch({ 'conversations.json': JSON.stringify(chats) }),
      '--input',
      '.claude',
    ];
    expect(ccoJson(['export', ...inputs])).toMatchObject({
      totals: { requests: 6 },
      estimated: { requests: 1 },
    });
    expect(exported('md', ...inputs)).toContain('Left out: 1 request with estimated counts');
    expect(rowsOf(exported('jsonl', ...inputs)).filter((row) => row.estimated)).toHaveLength(1);
  });

  it.each(FORMATS)('writes %s with no data, and says why it is empty', (format) => {
    const { status, stdout, stderr } = cco(['export', format]);
    expect(status).toBe(0);
    expect(stderr).toContain('cco sources');
    expect(stdout.replace(/<script>.*/s, '')).not.toMatch(/NaN|undefined|Infinity/);
  });
});

describe('--anonymize', () => {
  it('leaves no planted name in any format', () => {
    workNamed('zanzibar');
    const plain = ccoJson(['export']);
    expect(JSON.stringify(plain.audit.findings)).toContain('zanzibar');
    for (const format of FORMATS) {
      if (format !== 'card') expect(exported(format), format).toContain('zanzibar');
      const { status, stdout } = cco(['export', format, '--anonymize']);
      expect(status).toBe(0);
      expect(stdout, format).not.toMatch(/zanzibar|\/home\//i);
    }
    const masked = ccoJson(['export', '--anonymize']);
    expect(masked.totals.costUsd).toBe(plain.totals.costUsd);
    expect(masked.files).toHaveLength(plain.files.length);
    expect(masked.audit.findings).toHaveLength(plain.audit.findings.length);
    expect(masked.models[0].key).toBe('claude-sonnet-4-6');
  });

  it('uses a new salt each time unless given one, and keeps ids that merge', () => {
    new ClaudeLog().reply({ id: 'msg_01A', output: 1 }).reply({ id: 'gateway-7', output: 1 });
    const run = (...more: string[]) => rowsOf(exported('jsonl', '--anonymize', ...more));
    const [one, two] = [run(), run()];
    expect(one[0].project).toMatch(/^project-[0-9a-f]{12}$/);
    expect(one[0].project).not.toBe(two[0].project);
    expect(one.map((row) => row.id)).toEqual(['msg_01A', two[1].id]);
    expect(run('--salt', 'pepper')).toEqual(run('--salt', 'pepper'));
  });
});

describe('hostile text', () => {
  it.each(FORMATS)('brings no control character to a terminal as %s', (format) => {
    hostileWork();
    expect(exported(format).replace(/<script>.*/s, '')).toMatch(/^(?:\n|[^\p{Cc}\u202e])+$/u);
  });

  it('survives JSON unchanged', () => {
    hostileWork();
    expect(JSON.parse(exported('json')).projects[0].key).toContain(HOSTILE);
  });

  it('starts no formula and no new cell in CSV', () => {
    hostileWork();
    expect(exported('csv').split('\n')[1]).toContain(`,claude-code,"'=1+1;'@SUM(1),""<img`);
  });

  it('is code or escaped in Markdown, and stays in its cell', () => {
    hostileWork();
    const markdown = exported('md');
    expect(markdown).toContain('no price for \\<b\\>\\[x\\](y)');
    const row = markdown.split('\n').find((line) => line.includes('=1+1'));
    expect(row.split(/(?<!\\)\|/)).toHaveLength(8);
    expect(markdown.replace(/(`+).+?\1(?!`)/g, '')).not.toMatch(/(?<!\\)<[a-z/!]/);
  });
});
