import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DAY } from '../../../src/base/time.ts';
import { expireArchives, renewArchive } from '../../../src/features/fold/archive-life.ts';
import { foldsOf, logOf, project } from './support.ts';

describe('an archive', () => {
  it('is made young again when its conversation goes on, lasts as long as its log, and then expires alone', async () => {
    const { client, reads } = project();
    const turn = await client.session(async (send) => {
      await send('Go.', reads(0, 2));
      await send('/cco-fold now');
      return send('');
    });
    const [log, folder] = [logOf(turn), foldsOf(turn)[0].archive];
    const later = Date.now() + 20 * DAY;
    renewArchive(log, later);
    expect(statSync(join(folder, '1.txt')).mtimeMs).toBeCloseTo(later, -4);

    mkdirSync(join(folder, '..', 'other'));
    expireArchives(Date.now() + 400 * DAY);
    expect(existsSync(folder)).toBe(true);
    rmSync(log);
    expireArchives(Date.now());
    expect(existsSync(folder)).toBe(true);
    expireArchives(Date.now() + 2 * DAY);
    expect(readdirSync(join(folder, '..'))).toEqual(['other']);
  });
});
