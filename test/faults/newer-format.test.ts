import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readFaults, recordFault } from '../../src/store/faults.ts';
import { dataPath } from '../../src/store/paths.ts';
import { about, drawn, widget } from '../features/statusline/support.ts';
import { command, contentsOf, DOLLAR, filesIn, savedData, workedSession } from './support.ts';

const MESSAGE = /is in data format 2, and this cco reads format 1\. It was left untouched; update cco/;
const WRITERS = [
  'usage',
  'shield',
  'config set budget.usd 5',
  'config reset',
  'templates create core b.ts --replace',
  'templates delete core',
  'statusline install',
  'statusline uninstall',
];

function raiseVersion(name: string) {
  const text = readFileSync(dataPath(name), 'utf8').replace(/"v":( ?)1\b/g, '"v":$12');
  writeFileSync(dataPath(name), text);
  return text;
}

it('leaves any one file in a newer format as it is, and says so', async () => {
  const session = await workedSession();
  const { cwd, log } = session;
  drawn(about(log));
  const restore = savedData();
  const versioned = filesIn(dataPath()).filter((name) => /\.jsonl?$/.test(name) && !name.includes('.copy.'));
  expect(versioned.length).toBeGreaterThan(12);
  for (const name of versioned) {
    restore();
    const text = raiseVersion(name);
    expect(text, name).toMatch(/"v": ?2/);
    const started = Date.now();
    const told: unknown[] = [];
    log.reply(DOLLAR);
    for (const file of ['a.ts', 'b.ts']) {
      await session.send('PostToolUse', {
        ...session.readFields(file).after,
        context_window: { context_window_size: 2e5 },
      });
    }
    for (const each of ['cost', 'today']) widget(each, about(log));
    if (name.includes('payloads')) drawn(about(log));
    for (const line of WRITERS) {
      const { error, warnings } = await command(line, cwd);
      told.push(error, ...warnings);
    }
    told.push(...readFaults().flatMap(({ at, message }) => (at >= started ? message : [])));
    expect(readFileSync(dataPath(name), 'utf8'), name).toBe(text);
    // Nothing above spends the allowance for notes.
    if (!name.endsWith('notes.jsonl')) expect(told.join('\n'), name).toMatch(MESSAGE);
  }
});

it('does not clean away what a newer cco wrote', async () => {
  const { cwd } = await workedSession();
  const names = filesIn(dataPath('sessions'));
  raiseVersion(`sessions/${names.find((name) => name.endsWith('events.jsonl'))}`);
  const before = contentsOf(dataPath('sessions'));
  const { error, warnings } = await command('clean', cwd, Date.now() + 1e10);
  expect([error, ...warnings].join()).toMatch(MESSAGE);
  expect(contentsOf(dataPath('sessions'))).toEqual(before);
});

it("reports a newer cco's list of faults, and adds nothing to it", async () => {
  recordFault('hook', 'first');
  const text = raiseVersion('faults.jsonl');
  recordFault('hook', 'second');
  expect(readFileSync(dataPath('faults.jsonl'), 'utf8')).toBe(text);
  expect(readFaults).toThrow(MESSAGE);
});
