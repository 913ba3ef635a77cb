import { describe, expect, it } from 'vitest';
import { DAY, MINUTE } from '../../../src/base/time.ts';
import { ClaudeLog } from '../../support/claude-log.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { Talk, times } from '../audit/support.ts';

const REPORTS = [['session', 'last'], ['report'], ['digest'], ['audit'], ['usage', '--by', 'tool']];
const narrow = (args: string[]) => cco(args, { env: { COLUMNS: '70' } }).stdout;

function withBreaks(options = {}) {
  const talk = new Talk({ start: 100_000, ...options });
  times(5, (n) =>
    talk
      .call('Read', { file_path: `${n}.ts` }, 'x'.repeat(9000))
      .work(12)
      .loseCache()
      .log.wait(10 * MINUTE),
  );
  return talk;
}

it('gives a tool and a file the same cost in session, report and usage', () => {
  withBreaks();
  const session = ccoJson(['session', 'last']);
  const tools = ccoJson(['usage', '--by', 'tool']).rows.slice(0, 2);
  expect(session.tools).toEqual(tools.map(({ key, ...use }: { key: string }) => ({ name: key, ...use })));
  expect(ccoJson(['report']).tools).toEqual(session.tools);
  const [{ path, tokens, costUsd }] = session.files;
  expect(ccoJson(['usage', '--by', 'file']).rows[0]).toMatchObject({ key: path, tokens, costUsd });
});

it('shows the context that a compaction left, until a request measures it', () => {
  const log = new ClaudeLog().reply({ cacheWrite: 150_000 }).compaction(150_000, 20_000);
  expect(ccoJson(['session', 'last'])).toMatchObject({ contextTokens: 20_000, compacted: true });
  log.reply({ cacheWrite: 31_000 });
  expect(ccoJson(['session', 'last'])).toMatchObject({ contextTokens: 31_000, compacted: false });
});

it("keeps the user's filters in the next step, and blames them for an empty report", () => {
  withBreaks({ cwd: '/work/my app' });
  expect(narrow(['report', '--since', '9d', '--project', 'my app'])).toContain(
    'Next: cco audit cache-lifetime --since 9d --project "my app"',
  );
  expect(narrow(['report', '--project', 'other'])).toContain('match those options');
});

it.each(['report', 'audit'])('%s says what its default period leaves out', (name) => {
  withBreaks({ daysAgo: 100 });
  new ClaudeLog({ at: Date.now() - 200 * DAY }).reply({ input: 100_000 });
  expect(narrow([name]).replaceAll('\n', ' ')).toContain('--all adds 1 more session ($0.30)');
});

it.each(['usage', 'carbon', 'simulate'])(
  '%s says at the top that it covers more than the reports do',
  (name) => {
    withBreaks();
    expect(narrow([name])).not.toContain('all history');
    withBreaks({ daysAgo: 100 });
    expect(narrow([name]).split('\n\n')[0]).toContain('This adds up all history');
  },
);

it('grades the last real work, not a stray request after it', () => {
  new ClaudeLog({ at: Date.now() - 50 * DAY }).reply({ input: 1000 });
  expect(ccoJson(['digest'])).toMatchObject({ requests: 1, grade: null });
  withBreaks({ daysAgo: 100 });
  expect(ccoJson(['digest'])).toMatchObject({ requests: 65, grade: expect.any(String) });
});

it('keeps a session in the project where it began', () => {
  new ClaudeLog().reply({ input: 1000 }).reply({ input: 1000, line: { cwd: '/work/app/src' } });
  expect(ccoJson(['report']).projects).toMatchObject([{ key: '/work/app', requests: 2 }]);
});

it('takes two spellings of a Windows path for one file', () => {
  new ClaudeLog({ cwd: 'C:\\App' })
    .tool('Read', { file_path: 'c:\\app\\src\\a.ts' }, 'text', { input: 100 })
    .tool('Edit', { file_path: 'C:/App/src/a.ts' }, 'ok', { input: 200 });
  expect(narrow(['session', 'last'])).toMatch(/^src\\a\.ts .* 1 +1 .*edited$/m);
});

describe.each(REPORTS)('%s', (...args) => {
  it('names an unknown model, and shows no amount', () => {
    withBreaks({ model: 'acme-9' });
    const text = narrow(args);
    expect(text).toContain('acme-9');
    expect(text).not.toContain('$');
  });

  it('fits 70 columns, and leaves hostile names as text', () => {
    const hostile = `\u001b[2J\u202e${'深い/'.repeat(30)}\nx`;
    withBreaks({ cwd: `/${hostile}` })
      .call(`mcp__${hostile}__go`, {}, 'ok')
      .work(1);
    withBreaks({ daysAgo: 2 });
    const text = narrow(args);
    expect([...text].filter((char) => char === '\u001b' || char === '\u202e')).toEqual([]);
    expect(text.split('\n').filter((line) => line.replace(/[深い]/g, '..').length > 70)).toEqual([]);
  });
});
