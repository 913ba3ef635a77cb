import { describe, expect, it } from 'vitest';
import { estimateTokens } from '../../../src/pricing/tokens.ts';
import { scratch } from '../../support/scratch.ts';
import { command, json, padding, pathsOf } from '../pack/pack-support.ts';

const SMALL = {
  'src/app/store.py':
    'class Store:\n    def load(self):\n        pass\n\ndef _hidden(): pass\ndef connect(): pass\n',
  'src/app/web.py': padding(40),
  'tests/test_store.py': 'pass\n',
  'logo.png': 'x',
};

describe('cco anatomy', () => {
  it('gives lines, tokens, kinds, main symbols and the heaviest files', async () => {
    const cwd = scratch(SMALL);
    const { totals, entries, heaviest, omitted } = await json('anatomy', [], cwd);
    expect([totals, omitted]).toMatchObject([{ files: 3, lines: 127, skipped: 1 }, 0]);
    expect(entries).toMatchObject([
      { path: 'src/app/', files: 2, lines: 126, kind: 'source' },
      {
        path: 'src/app/store.py',
        lines: 6,
        tokens: estimateTokens(SMALL['src/app/store.py'].length),
        symbols: ['Store', 'connect'],
      },
      { path: 'src/app/web.py' },
      { path: 'tests/test_store.py', kind: 'test' },
    ]);
    expect(pathsOf(heaviest)).toEqual(['src/app/web.py', 'src/app/store.py', 'tests/test_store.py']);
    expect((await command('anatomy', [], cwd)).text).toMatch(
      /^src\/app\/ \(2\) 126 ~\d+\n store\.py 6 ~\d+ Store connect$/m,
    );
  });

  it.each([
    ['deep', (index: number) => `p${index % 7}/m${index % 31}/${'deep/'.repeat(index % 5)}file${index}.py`],
    ['flat', (index: number) => `file${index}.py`],
    ['wide', (index: number) => `a folder with a long name ${index % 300}/file${index}.py`],
  ])('fills any budget without passing it, in a %s repository', async (_, pathOf) => {
    const cwd = scratch(
      Object.fromEntries(Array.from({ length: 600 }, (_, index) => [pathOf(index), padding(3)])),
    );
    for (const budget of [200, 1000, 4000]) {
      const { text } = await command('anatomy', ['--budget', String(budget)], cwd);
      expect(estimateTokens(text.length)).toBeLessThanOrEqual(budget);
      expect(estimateTokens(text.length)).toBeGreaterThan(budget * 0.7);
      expect(text).toMatch(/^600 files.*files not shown/s);
    }
  });

  it('stays whole in the client, where a hook cuts long text', async () => {
    const cwd = scratch(
      Object.fromEntries(Array.from({ length: 400 }, (_, index) => [`file${index}.py`, padding(3)])),
    );
    const map = (session?: { id: string }) => command('anatomy', ['--budget', '50k'], cwd, 100, session);
    expect((await map()).text.length).toBeGreaterThan(10_000);
    expect((await map({ id: 's' })).text.length).toBeLessThanOrEqual(9500);
  });

  it('maps one folder', async () => {
    expect(await json('anatomy', ['src/app'], scratch(SMALL))).toMatchObject({
      folder: 'src/app/',
      totals: { files: 2 },
    });
  });

  it('explains an empty project, a wrong folder and too small a budget', async () => {
    expect(await command('anatomy', [], scratch())).toMatchObject({
      text: expect.stringContaining('no text files'),
      forModel: false,
    });
    expect((await command('anatomy', ['..'], scratch(SMALL))).error).toContain('not a folder with files');
    expect((await command('anatomy', ['--budget', '50'], scratch(SMALL))).exitCode).toBe(2);
  });
});
