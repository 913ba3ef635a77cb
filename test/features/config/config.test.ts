import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { configFile } from '../../../src/store/config.ts';
import { dataPath } from '../../../src/store/paths.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { savedForms, writeFiles } from '../../support/scratch.ts';

const get = (key: string) => ccoJson(['config', 'get', key]).value;
const save = (content: string | Buffer) => writeFiles(dataPath(), { 'config.json': content });

it.each(['50k', '50,000', '50 000', '0.05M'])('takes %s as a number', (typed) => {
  cco(['config', 'set', 'FOLD.attokens', typed]);
  expect(get('fold.atTokens')).toBe(50_000);
});

it('refuses a bad value or key, and says what would do', () => {
  expect(cco(['config', 'set', 'coach.mode', 'loud'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('inject, show, off'),
  });
  expect(cco(['config', 'get', 'coach.mod']).stderr).toContain('Did you mean "coach.mode"?');
  expect(get('coach.mode')).toBe('inject');
});

it('resets one key and keeps the others, unknown ones too', () => {
  save('{"coach.mode":"off","fold.enabled":false,"later.key":1}');
  cco(['config', 'reset', 'coach.mode']);
  expect(JSON.parse(readFileSync(configFile(), 'utf8'))).toEqual({
    v: 1,
    'fold.enabled': false,
    'later.key': 1,
  });
});

it.each(savedForms('{\n"coach": {"mode": "OFF"}\n}\n'))('reads a file saved %s', (_form, bytes) => {
  save(bytes);
  expect(get('coach.mode')).toBe('off');
});

it('never writes over a damaged file, and keeps it on a reset', () => {
  save('{"coach.mode": ');
  expect(cco(['config', 'set', 'fold.enabled', 'off'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not valid JSON'),
  });
  expect(readFileSync(ccoJson(['config', 'reset']).backup, 'utf8')).toBe('{"coach.mode": ');
});

it.each([60, 80, 120])('explains every setting in full at %i columns', (columns) => {
  const { stdout } = cco(['config'], { env: { COLUMNS: String(columns) } });
  expect(Math.max(...stdout.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(columns);
  for (const { description } of ccoJson(['config']).settings) {
    expect(stdout.replace(/\s+/g, ' ')).toContain(description);
  }
});
