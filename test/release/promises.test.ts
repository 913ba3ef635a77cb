import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../scripts/build.ts';
import { HookedSession, runHook } from '../support/hook.ts';
import { PLUGIN_DIR } from '../support/plugin.ts';
import { brokenPromises, commandLineOf, fieldsOf, printedFields, type Release } from './release.ts';
import { buildWorld } from './world.ts';

// A failure here means that someone's script would break. Mend the code: a record never changes.
const FIXTURES = join(ROOT, 'test', 'fixtures');
const RELEASES: Release[] = readdirSync(FIXTURES)
  .filter((name) => name.startsWith('release-'))
  .map((name) => JSON.parse(readFileSync(join(FIXTURES, name), 'utf8')));

const run = (line: string | string[]) => commandLineOf(PLUGIN_DIR, homedir())(line);

describe.each(RELEASES)('what release $version promised', (release) => {
  it('every command takes its flags, with or without a value as before', async () => {
    for (const [name, flags] of Object.entries(release.flags)) {
      for (const flag of flags) {
        expect.soft((await run(`${name} ${flag} --help`)).error, `${name} ${flag}`).toBeUndefined();
      }
    }
  });

  it('every subcommand, finding, format and grouping is known', async () => {
    for (const [start, words] of Object.entries(release.choices)) {
      expect((await run(`${start} zzzzzzzz`)).error).toMatch(/^Unknown/);
      for (const word of words)
        expect.soft((await run(`${start} ${word}`)).error ?? '').not.toMatch(/^Unknown/);
    }
  });

  it('every setting takes its values, and gives them back', async () => {
    for (const [key, values] of Object.entries(release.settings)) {
      for (const [typed, value] of Object.entries(values)) {
        expect.soft((await run(['config', 'set', key, typed])).error).toBeUndefined();
        expect(JSON.parse((await run(`config get ${key} --json`)).text), key).toMatchObject({ value });
      }
      await run(`config reset ${key}`);
    }
  });

  it('every slash command has its skill, and is answered', () => {
    const session = new HookedSession();
    for (const skill of release.skills) {
      expect(existsSync(join(PLUGIN_DIR, 'skills', skill, 'SKILL.md')), skill).toBe(true);
      if (!skill.startsWith('cco')) continue;
      const { output } = runHook(session.payload('UserPromptSubmit', { prompt: `/${skill} --help` }));
      expect(output?.reason, skill).toContain('--json');
    }
  });

  it('every status line widget is there', async () => {
    const { widgets } = JSON.parse((await run('statusline widgets --json')).text);
    expect(widgets.map(({ name }) => name)).toEqual(expect.arrayContaining(release.widgets));
  });

  it('every JSON field is printed with its type, and the CSV keeps its columns in order', async () => {
    const inWorld = commandLineOf(PLUGIN_DIR, buildWorld());
    const columns = release.csvColumns.split(',');
    expect((await inWorld('export csv')).text.split(/,|\r?\n/, columns.length)).toEqual(columns);
    for (const { lines, fields } of release.runs) {
      expect.soft(brokenPromises(fields, await printedFields(inWorld, lines)), `cco ${lines[0]}`).toEqual([]);
    }
  }, 300_000);
});

it('tells a field that is gone, changed or newly null from one that is added', () => {
  const promised = fieldsOf([{ rows: [{ usd: 1 }], period: { days: 2 }, name: 'a', count: 1, kept: 1 }]);
  const found = fieldsOf([{ rows: [], name: null, count: '1', kept: 2, added: true }]);
  expect(brokenPromises(promised, found)).toEqual([
    '$.count was number, and is string',
    '$.name was string, and is null',
    '$.period is gone',
    '$.rows[] is empty',
  ]);
});
