import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Client, OLDEST, TARGETS } from '../../kit/index.ts';
import { scratch } from '../../support/scratch.ts';
import { twoProjects } from './support.ts';

describe.each(TARGETS)('on $name', (target) => {
  it('/cco-export writes the dashboard and shows its path', async () => {
    twoProjects();
    await new Client(target, { cwd: scratch() }).session(async (send) => {
      const turn = await send('/cco-export --project shop');
      // Without a terminal, the oldest client can show an answer only through the model.
      expect(turn.requests).toHaveLength(target === OLDEST ? 1 : 0);
      const text = target === OLDEST ? turn.last.text : turn.text;
      const page = readFileSync(/Wrote the dashboard to (.*?\.html)/.exec(text)[1], 'utf8');
      expect(page).toContain('/work/shop/cart.ts');
      expect(page).not.toContain('/work/blog');
    });
  });
});
