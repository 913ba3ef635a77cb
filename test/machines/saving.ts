import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname } from 'node:path';
import { expect } from 'vitest';
import { updateConfig } from '../../src/store/config.ts';
import { readFaults } from '../../src/store/faults.ts';
import { archiveOf, foldsOf, RECORD, summariesIn } from '../features/fold/support.ts';
import { NEW_MODEL, rareInFront } from '../features/trim/support.ts';
import type { ClientOptions, Target } from '../kit/index.ts';
import { errorsIn, machine } from './support.ts';

/** Whether a folder on the way from the home to `path` shuts other users out. */
export const isPrivate = (path: string): boolean =>
  path.length > homedir().length && ((statSync(path).mode & 0o077) === 0 || isPrivate(dirname(path)));

/** A session that grows past the size at which cco folds. Says what the requests show of each saving. */
export async function longSession(target: Target, options: Partial<ClientOptions> = {}) {
  updateConfig({ 'fold.atTokens': 70_000 });
  const { client, reads } = machine(target, { model: NEW_MODEL, ...options });
  const turn = await client.run('Read them all.', reads(0, 9));
  expect(errorsIn(turn)).toEqual([]);
  expect(readFaults()).toEqual([]);
  expect(summariesIn(turn)).toEqual([]);
  expect(turn.last.text).toContain('Read them all.');
  const folded = turn.last.text.includes(RECORD) && !turn.last.text.includes('0.39 lorem');
  expect(foldsOf(turn).length > 0).toBe(folded);
  if (folded) expect(isPrivate(archiveOf(turn.last))).toBe(true);
  return { turn, folded, trimmed: rareInFront(turn.requests[0]).length === 0 };
}
