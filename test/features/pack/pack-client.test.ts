import { describe, expect, it } from 'vitest';
import { Client, call, TARGETS } from '../../kit/index.ts';
import { repository, writeFiles } from '../../support/scratch.ts';

const FILES = { 'src/net.py': 'def retry_delay(): pass\n', 'src/ui.py': 'def draw(): pass\n' };

describe.each(TARGETS)('on $name', (target) => {
  it('the model gets the pack, the changes and the map, and smart-loader gets files', async () => {
    const cwd = writeFiles(repository(FILES), { 'src/ui.py': 'def draw_menu(): pass\n' });
    await new Client(target, { cwd }).session(async (send) => {
      const loaded = await send('Go', [
        call('Skill', { skill: 'cco:smart-loader', args: 'draw_menu is slow' }),
      ]);
      expect(loaded.last.text).toMatch(/src\/ui\.py .*\s*defines draw_menu/);
      expect((await send("/cco-pack retry_delay isn't $(used)")).last.text).toMatch(
        /src\/net\.py .*\s*defines retry_delay/,
      );
      expect((await send('/cco-git')).last.text).toContain('1 file changed on main');
      expect((await send('/cco-anatomy')).last.text).toMatch(/net\.py 1 ~\d+ retry_delay/);
    });
  });
});
