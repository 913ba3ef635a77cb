import { readFileSync, statSync, truncateSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readFaults } from '../../src/store/faults.ts';
import { dataPath } from '../../src/store/paths.ts';
import { eventsFile, readEvents, recordEvent } from '../../src/store/sessions.ts';
import { about, widget } from '../features/statusline/support.ts';
import { billed, command, filesIn, savedData, workedSession } from './support.ts';

const CRASH = /CCO_DEBUG/;

it('keeps every total, and withholds nothing that it should not, when any one stored file is cut short', async () => {
  const session = await workedSession();
  const { cwd, log } = session;
  const restore = savedData();
  const stored = filesIn(dataPath()).filter((name) => statSync(dataPath(name)).size > 0);
  expect(stored.length).toBeGreaterThan(15);
  const shares = fc.sample(fc.noBias(fc.integer({ min: 1, max: 99 })), { seed: 3, numRuns: stored.length });
  const before = (name: string) => session.send('PreToolUse', session.readFields(name).before);
  for (const [index, name] of stored.entries()) {
    for (const share of [0, shares[index] / 100]) {
      restore();
      truncateSync(dataPath(name), Math.floor(statSync(dataPath(name)).size * share));
      const retry = await before('a.ts');
      await session.send('PreCompact');
      const afterCompaction = await before('b.ts');
      const errors: unknown[] = [];
      for (const line of ['session', 'shield', 'templates', 'budget', 'coach'])
        errors.push((await command(line, cwd)).error);
      expect({
        name,
        withheld: retry.withhold ?? afterCompaction.withhold,
        errors: errors.filter(Boolean),
        billed: await billed(cwd),
        line: widget('cost', about(log)),
      }).toEqual({ name, withheld: undefined, errors: [], billed: 3, line: '$2.00' });
    }
  }
});

it('keeps the whole events of a journal that is cut anywhere, and those that follow', async () => {
  const { sessionId } = (await workedSession()).log;
  const file = eventsFile(sessionId);
  const whole = readFileSync(file, 'latin1');
  const events = readEvents(sessionId);
  for (let length = whole.length; length > 0; length -= 37) {
    truncateSync(file, length);
    recordEvent(sessionId, { type: 'end' }, 1);
    const kept = whole.slice(0, length).match(/}(?:\n|$)/g)?.length ?? 0;
    expect(readEvents(sessionId)).toEqual([...events.slice(0, kept), { v: 1, at: 1, type: 'end' }]);
  }
});

it('names a damaged settings file, and does not write over it', async () => {
  const { cwd } = await workedSession();
  truncateSync(dataPath('config.json'), 20);
  const { error } = await command('config set budget.usd 5', cwd);
  expect(error).toMatch(/config\.json is not valid JSON/);
  expect(error).not.toMatch(CRASH);
  expect(statSync(dataPath('config.json')).size).toBe(20);
  expect(readFaults()).toEqual([]);
});
