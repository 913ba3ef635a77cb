import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { decodeText } from '../../../src/base/text.ts';
import { DAY } from '../../../src/base/time.ts';
import { dispatch } from '../../../src/client/dispatch.ts';
import { shield } from '../../../src/features/shield/hook.ts';
import { appendRules } from '../../../src/features/shield/ignore-file.ts';
import { ruleFor } from '../../../src/features/shield/report.ts';
import { contextIgnore } from '../../../src/repository/ignore/contextignore.ts';
import { updateConfig } from '../../../src/store/config.ts';
import { writeDocument } from '../../../src/store/documents.ts';
import { recentSavingsFile } from '../../../src/store/patterns.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { savedForms, scratch } from '../../support/scratch.ts';
import { projectWithHistory } from './history.ts';

function sessionIn(cwd: string) {
  const send = (hook_event_name: string, fields: object) =>
    dispatch({ session_id: 'now', cwd, hook_event_name, ...fields }, 'command', {}, [shield]);
  const call = (tool_name: string, name: string, more: object = {}) => ({
    tool_name,
    tool_input: { file_path: join(cwd, name), ...more },
  });
  return {
    start: (source = 'startup') => send('SessionStart', { source }),
    before: (name: string) => send('PreToolUse', call('Read', name)),
    edit: async (name: string) =>
      (await send('PostToolUse', { ...call('Edit', name), tool_response: 'ok' })).toModel,
    async read(name: string, chars: number, range: object = {}, fields: object = {}) {
      const tool_response = { type: 'text', file: { content: 'x'.repeat(chars), startLine: 1, numLines: 1 } };
      return (await send('PostToolUse', { ...call('Read', name, range), tool_response, ...fields })).toModel;
    },
  };
}

describe('a file that keeps going unused', () => {
  test('gets one note for the user, and is still read', async () => {
    const session = sessionIn(projectWithHistory(3));
    expect(await session.before('data/cities.json')).toEqual({
      toUser:
        'cco: data/cities.json showed no sign of use in 3 of the 3 sessions that read it. See /cco-shield.',
    });
    expect(await session.before('data/cities.json')).toEqual({});
    expect(await session.before('a.ts')).toEqual({});
    expect(await session.before('CLAUDE.md')).toEqual({});
  });

  test.each([
    ['is small', { cities: '{"name": "Springfield"}' }],
    ['the user asked for', { prompt: 'Rename it as cities.json has it' }],
  ])('is not one that %s', async (_, history) => {
    const cwd = projectWithHistory(3, undefined, history);
    expect(await sessionIn(cwd).before('data/cities.json')).toEqual({});
    expect(ccoJson(['shield', 'suggest'], { cwd }).rules).toEqual([]);
  });

  test('gets none on two sessions, on old ones, or with the shield off', async () => {
    expect(await sessionIn(projectWithHistory(2)).before('data/cities.json')).toEqual({});
    expect(await sessionIn(projectWithHistory(3, 100 * DAY)).before('data/cities.json')).toEqual({});
    updateConfig({ 'shield.enabled': false });
    expect(await sessionIn(projectWithHistory(3)).before('data/cities.json')).toEqual({});
  });
});

describe('the model is told', () => {
  test('of files usually edited together, once', async () => {
    const session = sessionIn(projectWithHistory(2));
    expect(await session.edit('a.ts')).toContain('a.ts was usually edited together with b.ts');
    expect([await session.edit('a.ts'), await session.edit('b.ts')]).toEqual([undefined, undefined]);
  });

  test('of the first very large whole-file read', async () => {
    const session = sessionIn(scratch());
    expect(await session.read('a.ts', 46_000, { limit: 900 })).toBeUndefined();
    expect(await session.read('b.ts', 46_000)).toContain('~20k tokens');
    expect(await session.read('c.ts', 46_000)).toBeUndefined();
  });

  test('of a third read, counted since the last edit or compaction, by agent and range', async () => {
    const session = sessionIn(scratch());
    const read = (range = {}, fields = {}) => session.read('a.ts', 3000, range, fields);
    const quiet = [await read(), await read(), await session.edit('a.ts'), await read(), await read()];
    await session.start('compact');
    quiet.push(await read(), await read(), await read({ offset: 90 }), await read({}, { agent_id: 'sub' }));
    expect(quiet.filter(Boolean)).toEqual([]);
    expect(await read()).toContain('third read of a.ts');
    expect(await read()).toBeUndefined();
  });
});

test('a new session opens with one line at most: the saving or the waste, whichever is larger', async () => {
  expect(await sessionIn(scratch()).start()).toEqual({});
  const session = sessionIn(projectWithHistory(3));
  expect((await session.start()).toUser).toMatch(/^cco: data\/cities.json went unused in 3 sessions .*$/);
  writeDocument(recentSavingsFile(), { sessions: [{ lastAt: Date.now(), savedUsd: 12.5 }] });
  expect(await session.start()).toEqual({
    toUser: 'cco saved ~$12.50 in the last 7 days, net. See /cco-report.',
  });
  expect(await session.start('resume')).toEqual({});
});

describe('cco shield', () => {
  test('proposes without writing, and applies once, from any folder', () => {
    const root = projectWithHistory(3);
    const cwd = join(root, 'data');
    expect(cco(['shield'], { cwd }).stdout).toMatch(/data\/cities.json +3 of 3 .* ignore/);
    expect(ccoJson(['shield', 'suggest'], { cwd })).toMatchObject({
      rules: ['/data/cities.json'],
      applied: false,
    });
    expect(cco(['shield', 'apply', '../a.ts'], { cwd }).status).toBe(2);
    expect(contextIgnore(root)('data/cities.json')).toBeUndefined();
    expect(cco(['shield', 'apply', 'cities.json'], { cwd }).stdout).toContain('Added 1 rule');
    expect(contextIgnore(root)('data/cities.json')).toBeDefined();
    expect(cco(['shield', 'apply'], { cwd }).stdout).toContain('Nothing to add');
  });

  test('proposes nothing for a file that is gone', () => {
    const cwd = projectWithHistory(3);
    rmSync(join(cwd, 'data'), { recursive: true });
    expect(ccoJson(['shield'], { cwd }).wasted).toEqual([]);
  });

  test.each(['app/[id].json', '#a', '!a', 'a*', 'a '])(
    'writes a rule for %j that matches it alone',
    (path) => {
      const ignoring = contextIgnore(scratch({ '.contextignore': ruleFor(path) }));
      expect([path, 'app/i.json', 'a', 'ab', `x/${path}`].filter((name) => ignoring(name))).toEqual([path]);
    },
  );

  test.each(savedForms('*.lock\ndist'))('adds to a file saved %s', (_form, bytes) => {
    const file = join(scratch({ '.contextignore': bytes }), '.contextignore');
    appendRules(file, ['/café.json']);
    const rules = decodeText(readFileSync(file)).split(/\r?\n/);
    expect(rules.filter((line) => !line.startsWith('#'))).toEqual(['*.lock', 'dist', '/café.json', '']);
  });

  test.skipIf(process.platform === 'win32')('does not write through a link', () => {
    const folder = scratch({ precious: 'as it was' });
    symlinkSync(join(folder, 'precious'), join(folder, '.contextignore'));
    expect(() => appendRules(join(folder, '.contextignore'), ['/a'])).toThrow('not a regular file');
    expect(readFileSync(join(folder, 'precious'), 'utf8')).toBe('as it was');
  });
});
