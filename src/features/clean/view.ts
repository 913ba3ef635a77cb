import { groupBy, sumBy } from '../../base/collections.ts';
import { plural } from '../../terminal/format.ts';
import type { Removal } from './clean.ts';

const NOUNS: Record<Removal['kind'], [string, string]> = {
  session: ['session record', 'session records'],
  index: ['search index', 'search indexes'],
  cache: ['cache', 'caches'],
  other: ['file or folder', 'files and folders'],
};

export function describeRemovals(removals: Removal[]): string {
  const counts = [...groupBy(removals, ({ kind }) => kind)].map(([kind, own]) =>
    plural(own.length, ...NOUNS[kind]),
  );
  const bytes = sumBy(removals, (removal) => removal.bytes);
  const size = bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
  return `${counts.join(', ')} (${size})`;
}
