import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MINUTE } from '../../../src/base/time.ts';
import { applyFix } from '../../../src/features/audit/fix.ts';
import { createScreen } from '../../../src/terminal/screen.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { writeFiles } from '../../support/scratch.ts';
import { Talk, times } from './support.ts';

const SETTINGS = '{\n\t"model": "opus"\n}\n';
const settingsFile = () => join(homedir(), '.claude', 'settings.json');
const settings = () => readFileSync(settingsFile(), 'utf8');

function shortBreaks(options = {}) {
  const talk = new Talk({ start: 100_000, ...options });
  times(5, () =>
    talk
      .work(12)
      .loseCache()
      .log.wait(10 * MINUTE),
  );
}

describe('the report', () => {
  test('says so when there are no logs, or too few', () => {
    expect(cco(['audit']).stdout).toContain('No Claude Code requests');
    new Talk().work(5);
    expect(cco(['audit']).stdout).toContain('Too little evidence');
    expect(cco(['audit', 'unused-mcp']).stdout).toContain('too little evidence');
  });

  test('does not scale a short period up to a month', () => {
    shortBreaks();
    const { period, findings } = ccoJson(['audit']);
    expect(period.projected).toBe(false);
    expect(findings[0].monthlyUsd).toBe(findings[0].periodUsd);
  });

  test('covers the month up to the latest request, unless asked for all', () => {
    shortBreaks({ daysAgo: 199.5 });
    new Talk({ daysAgo: 100 }).work(60);
    expect(ccoJson(['audit'])).toMatchObject({ requests: 60, findings: [] });
    expect(ccoJson(['audit', '--all'])).toMatchObject({ requests: 120, period: { days: 100 } });
    expect(cco(['audit', '--all']).stdout).toContain('Next: cco audit cache-lifetime --all');
  });

  test('a finding fits 80 columns, and a hostile path stays text', () => {
    shortBreaks({ cwd: `/work/${'deep/'.repeat(30)}\u001b[2Japp` });
    const { stdout } = cco(['audit', 'cache-lifetime'], { env: { COLUMNS: '80' } });
    expect(stdout).toContain('Set "promptCacheTtl" to "1h"');
    expect(stdout).not.toContain('\u001b');
    expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
  });

  test('a note goes beside its example where it fits, and whole under it where not', () => {
    shortBreaks({ cwd: `/work/${'deep/'.repeat(8)}app` });
    const shown = (COLUMNS: string) => cco(['audit', 'cache-lifetime'], { env: { COLUMNS } }).stdout;
    expect(shown('140')).toMatch(/^ +~\$.* [\d-]{10} [\d:]{5} UTC$/m);
    expect(shown('60')).toMatch(/^ +[\d-]{10} [\d:]{5} UTC$/m);
  });

  test.each(['json', 'md', 'html'])('an export as %s names commands plainly, with no mark left', (format) => {
    times(4, () => new Talk({ start: 80_000 }).work(30));
    const file = join(homedir(), `out.${format}`);
    expect(cco(['export', format, '--output', file]).status).toBe(0);
    const saved = readFileSync(file, 'utf8');
    expect(saved).toContain(format === 'md' ? 'cco audit large-prefix' : 'cco claudemd');
    expect(saved).not.toMatch(/cco(?:\u00a0|\\u00a0|\\xa0)/i);
  });

  test.each([
    [['long-contxt'], 'Did you mean "long-context"'],
    [['--apply'], 'Name the finding'],
    [['anomalies', '--apply', '--undo'], 'not both'],
    [['anomalies', '--yes'], 'goes with --apply'],
  ])('%j is a usage error', (args, message) => {
    expect(cco(['audit', ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

describe('a fix to settings', () => {
  test('is previewed, applied with --yes, and undone', () => {
    shortBreaks();
    writeFiles(homedir(), { '.claude/settings.json': SETTINGS });
    expect(cco(['audit', 'cache-lifetime', '--apply']).stdout).toMatch(
      /promptCacheTtl: not set → "1h".*--yes/s,
    );
    expect(settings()).toBe(SETTINGS);

    const { backup } = ccoJson(['audit', 'cache-lifetime', '--apply', '--yes']);
    expect(settings()).toBe('{\n\t"promptCacheTtl": "1h",\n\t"model": "opus"\n}\n');
    expect(readFileSync(backup, 'utf8')).toBe(SETTINGS);
    expect(cco(['audit', 'cache-lifetime', '--apply', '--yes']).stdout).toContain('already');
    expect(cco(['audit']).stdout).toContain('Applied: ');

    expect(cco(['audit', 'cache-lifetime', '--undo']).status).toBe(0);
    expect(settings()).toBe(SETTINGS);
    expect(cco(['audit', 'cache-lifetime', '--undo']).stderr).toContain('No fix');
  });

  test.each([true, false])('follows the answer %s in a terminal', async (answer) => {
    const finding = { id: 'x', fix: { settings: [{ path: ['a'], value: 1 }] } };
    await applyFix(finding as never, false, { screen: createScreen(), confirm: async () => answer } as never);
    expect(existsSync(settingsFile())).toBe(answer);
  });

  test('leaves unparseable settings alone', () => {
    shortBreaks();
    writeFiles(homedir(), { '.claude/settings.json': '{oops' });
    const outcome = cco(['audit', 'cache-lifetime', '--apply', '--yes']);
    expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining('not valid JSON') });
    expect(settings()).toBe('{oops');
  });

  test('is refused without the evidence for it', () => {
    expect(cco(['audit', 'subagent-model', '--apply', '--yes']).status).toBe(1);
    expect(existsSync(settingsFile())).toBe(false);
  });
});
