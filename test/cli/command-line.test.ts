import { expect, it } from 'vitest';
import { SUMMARIES } from '../../src/cli/catalog.ts';
import { cco } from '../support/cli.ts';

it.each([...SUMMARIES.keys()])('cco %s --help has examples', (name) => {
  expect(cco([name, '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(new RegExp(`Examples\n.*cco ${name}`)),
  });
});

it.each([
  [['reprot'], 'Did you mean "report"?'],
  [['usage', '--sinse', '7d'], 'Did you mean "--since"?'],
  [['usage', '--since'], '--since needs a value'],
  [['doctor', 'now'], 'Unexpected argument "now"'],
])('explains bad usage: %j', (args, message) => {
  expect(cco(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
