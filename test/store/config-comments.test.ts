import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { describe, expect, it } from 'vitest';
import { configFile, inspectConfig, updateConfig } from '../../src/store/config.ts';
import { withSetting } from '../../src/store/config-edit.ts';
import { parseConfigText } from '../../src/store/config-text.ts';
import { dataPath } from '../../src/store/paths.ts';
import { cco } from '../support/cli.ts';
import { HookedSession, numberedLines } from '../support/hook.ts';
import { savedForms, writeFiles } from '../support/scratch.ts';

const save = (content: string | Buffer) => writeFiles(dataPath(), { 'config.json': content });
const stored = () => readFileSync(configFile(), 'utf8');

const COMMENTED = `// Mine.
{
  "v": 1,
  // No advice, "please".
  "coach.mode": "off", // really
  /* Folding */
  "fold": { "enabled": false, },
}
`;

describe('config.json with comments and trailing commas', () => {
  it.each(savedForms(COMMENTED))('reads like a clean one, saved %s', (_form, bytes) => {
    save(bytes);
    const config = { 'coach.mode': 'off', 'fold.enabled': false };
    expect(inspectConfig()).toMatchObject({ config, problems: [] });
  });

  it('holds in the hooks', async () => {
    save('{ "readCache.enabled": false, /* for now */ }');
    const session = new HookedSession({ 'a.ts': numberedLines(100) });
    expect([await session.read('a.ts'), await session.read('a.ts')]).toEqual(['text', 'text']);
  });

  it('keeps every comment through set and reset', () => {
    save(COMMENTED);
    cco(['config', 'set', 'fold.enabled', 'on']);
    cco(['config', 'set', 'budget.usd', '5']);
    cco(['config', 'reset', 'coach.mode']);
    expect(stored()).toBe(`// Mine.
{
  "v": 1,
  // No advice, "please".
   // really
  /* Folding */
  "fold": { "enabled": true, },
  "budget.usd": 5,
}
`);
  });

  it('takes a file that holds only a comment', () => {
    save('// Nothing yet');
    expect(inspectConfig().problems).toEqual([]);
    updateConfig({ 'budget.usd': 5 });
    expect(stored()).toBe('// Nothing yet\n{\n  "v": 1,\n  "budget.usd": 5\n}\n');
  });

  it.each([
    '{"a.b": 1 /* open',
    '{"a.b": 1,, }',
    '{"a.b": 1} /*/',
    '/* '.repeat(300_000),
    '"\\'.repeat(400_000),
  ])('still refuses damage (%#)', (text) =>
    expect(() => parseConfigText(text, 'config.json')).toThrow('not valid JSON'),
  );

  it('changes one setting and nothing else, whatever the layout', () => {
    const gap = fc.constantFrom('', ' ', '\n', '\r\n\t', '/*C "x", }*/', ' //C ",\n');
    const value = fc.constantFrom(1, 'http://x/*y*/', '",}\\', [1, 2]);
    const name = fc.constantFrom('a.x', 'A.X', 'a.y', 'b.z');
    const property = fc.record({ name, value, nested: fc.boolean(), gaps: fc.tuple(gap, gap) });
    const comments = (text: string) => text.match(/\/[*/]C/g)?.length ?? 0;
    const settings = (text: string) =>
      Object.fromEntries(parseConfigText(text, 'f').map(([key, given]) => [key.toLowerCase(), given]));
    const files = fc.uniqueArray(property, { selector: (one) => (one.nested ? one.name[0] : one.name) });
    const holds = fc.property(files, fc.boolean(), gap, fc.option(value), (list, trails, last, wanted) => {
      const parts = list.map(({ name, value, nested, gaps }) => {
        const pair = `"${nested ? name.slice(2) : name}":${JSON.stringify(value)}`;
        return gaps.join(nested ? `"${name[0]}":{${pair}}` : pair);
      });
      const before = `{${parts.join(',')}${trails && parts.length > 0 ? ',' : ''}${last}}`;
      const after = withSetting(before, 'a.x', wanted ?? undefined);
      expect(settings(after)).toEqual({ ...settings(before), 'a.x': wanted ?? undefined });
      expect(comments(after)).toBe(comments(before));
      if (!trails && comments(before) === 0) expect(JSON.parse(after)).toEqual(parse(after));
    });
    fc.assert(holds, { seed: 1, numRuns: 2000 });
  });
});
