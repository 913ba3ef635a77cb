import { expect, it } from 'vitest';
import { importFaults } from '../../scripts/import-rules.ts';

const faults = (graph: Record<string, string[]>) => importFaults(new Map(Object.entries(graph)));

it('accepts imports that point down, through an index, or from the list of settings', () => {
  expect(
    faults({
      'features/a/view.ts': ['features/b/index.ts', 'terminal/table.ts', 'node:fs'],
      'store/settings/all.ts': ['features/a/settings.ts'],
    }),
  ).toEqual([]);
});

it.each([
  [{ 'store/a.ts': ['features/a/view.ts'] }, 'imports upwards'],
  [{ 'features/a/view.ts': ['features/b/view.ts'] }, "past another feature's index"],
  [{ 'features/a/settings.ts': ['features/a/view.ts'] }, 'must stay light'],
  [{ 'base/a.ts': ['base/b.ts'], 'base/b.ts': ['base/a.ts'] }, 'Files import in a circle'],
  [
    { 'features/a/x.ts': ['features/b/index.ts'], 'features/b/y.ts': ['features/a/index.ts'] },
    'Features import in a circle',
  ],
  [{ 'elsewhere/a.ts': [] }, 'in no layer'],
])('refuses %j', (graph, fault) => expect(faults(graph)).toEqual([expect.stringContaining(fault)]));
