import { execFile } from 'node:child_process';
import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { appendRules } from '../../src/features/shield/ignore-file.ts';
import { configFile, inspectConfig, loadConfig, updateConfig } from '../../src/store/config.ts';
import { readFaults } from '../../src/store/faults.ts';
import { dataPath } from '../../src/store/paths.ts';
import { readEvents } from '../../src/store/sessions.ts';
import { about, widget } from '../features/statusline/support.ts';
import { cco, cleanEnv } from '../support/cli.ts';
import { HookedSession, runHook, startHook } from '../support/hook.ts';
import { CCO_BIN } from '../support/plugin.ts';
import { scratch } from '../support/scratch.ts';
import { billed, DOLLAR, filesIn, interrupted, savedData, TEXT, workedSession } from './support.ts';

describe.each([
  ['a kill', ''],
  ['a full disk', 'ENOSPC'],
])('%s at any write', (_name, code) => {
  /** Each attempt starts from the same data folder. */
  async function atEachStep(steps: number, attempt: (env: Record<string, string>) => unknown) {
    const restore = savedData();
    for (let at = 1; at <= steps; at++) {
      restore();
      await attempt(interrupted(at, code));
    }
  }

  it('of a hook that withholds lets the next Read through, and loses no earlier event', async () => {
    const session = await workedSession();
    const earlier = readEvents(session.log.sessionId);
    const { before } = session.readFields('b.ts');
    const refusals: boolean[] = [];
    await atEachStep(5, async (env) => {
      const { status, output } = runHook(session.payload('PreToolUse', before), env);
      if (code) expect(status).toBe(0);
      refusals.push(output !== undefined);
      const { withhold } = await session.send('PreToolUse', before);
      expect(output && withhold).toBeUndefined();
      expect(readEvents(session.log.sessionId).slice(0, earlier.length)).toEqual(earlier);
    });
    expect([refusals[0], refusals.at(-1)]).toEqual([false, true]);
  });

  it('of a compaction hook does not let a Read be withheld afterwards', async () => {
    const session = await workedSession();
    session.log.compaction(100_000);
    await atEachStep(3, async (env) => {
      runHook(session.payload('SessionStart', { source: 'compact' }), env);
      expect(await session.send('PreToolUse', session.readFields('b.ts').before)).not.toHaveProperty(
        'withhold',
      );
    });
  });

  it('of a draw counts each response once', async () => {
    const { log } = await workedSession();
    // Enough to move rows into a file of their own.
    for (let n = 0; n < 300; n++) log.reply(DOLLAR);
    await atEachStep(5, (env) => {
      const { stdout } = cco(['statusline', '--widget=cost'], { input: JSON.stringify(about(log)), env });
      if (code) expect(stdout).toContain('$302.00');
      expect(widget('cost', about(log))).toBe('$302.00');
    });
  });

  it('of a setting leaves the old settings or the new', async () => {
    updateConfig({ 'budget.usd': 1, 'coach.mode': 'off' });
    const seen = new Set<number>();
    await atEachStep(4, (env) => {
      const { status, stderr } = cco(['config', 'set', 'budget.usd', '2'], { env });
      const { config, problems } = inspectConfig();
      expect([config['coach.mode'], problems]).toEqual(['off', []]);
      if (code)
        expect([status, stderr.includes(code)]).toEqual(config['budget.usd'] === 1 ? [1, true] : [0, false]);
      seen.add(config['budget.usd']);
    });
    expect([...seen]).toEqual([1, 2]);
  });
});

it('answers a slash command on a full disk', () => {
  const fields = { prompt: '/cco-config get budget.usd', context_window: { context_window_size: 1e6 } };
  const { output } = runHook(
    new HookedSession().payload('UserPromptSubmit', fields),
    interrupted(1, 'ENOSPC'),
  );
  expect(output).toEqual({ decision: 'block', reason: '0' });
});

it('takes over the lock of a writer that was killed', () => {
  updateConfig({});
  writeFileSync(`${configFile()}.lock`, '');
  utimesSync(`${configFile()}.lock`, 1, 1);
  updateConfig({ 'budget.usd': 2 });
  expect([loadConfig()['budget.usd'], filesIn(dataPath())]).toEqual([2, ['config.json']]);
});

it("adds the shield's rules with the file's own line ends", () => {
  const file = join(scratch({ '.contextignore': 'dist\r\n' }), '.contextignore');
  appendRules(file, ['/a']);
  expect(readFileSync(file, 'utf8')).toMatch(/^dist\r\n#[^\n]*\r\n\/a\r\n$/);
});

it('loses and doubles nothing with eight sessions on one data folder', async () => {
  const run = (cwd: string, ...args: string[]) =>
    promisify(execFile)(process.execPath, [CCO_BIN, ...args], { cwd, env: cleanEnv() });
  const keys = [
    'budget.usd',
    'budget.tokens',
    'fold.atTokens',
    'fold.keepTokens',
    'notes.maxTokens',
    'anomaly.minTokens',
    'anatomy.tokens',
    'display.rate',
  ] as const;
  const sessions = keys.map(() => new HookedSession({ 'a.ts': TEXT }));
  await Promise.all(
    sessions.map(async (session, index) => {
      const { before, after } = session.readFields('a.ts');
      await run(session.cwd, 'config', 'set', keys[index], '77777');
      session.log.reply(DOLLAR);
      expect(await startHook(session.payload('PreToolUse', before))).toBe('');
      await startHook(session.payload('PostToolUse', after));
      expect(await startHook(session.payload('PreToolUse', before))).toContain('deny');
      expect((await run(session.cwd, 'shield')).stderr).toBe('');
    }),
  );
  expect(keys.map((key) => loadConfig()[key])).toEqual(keys.map(() => 77_777));
  for (const { log } of sessions)
    expect(readEvents(log.sessionId).map(({ type }) => type)).toEqual(['tool', 'withheld', 'said']);
  expect(await billed(sessions[0].cwd)).toBe(8);
  expect(readFaults()).toEqual([]);
});
