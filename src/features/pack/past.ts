import { sumBy } from '../../base/collections.ts';
import type { Commit } from '../../repository/git/history.ts';
import { type Scanner, type Term, termSet } from '../../repository/source/terms.ts';
import { rarity } from './bm25.ts';
import type { Query } from './query.ts';

export interface Past {
  /** How well the subjects of the file's commits match the task. */
  likeness: number;
  /** 1 for a file of the last commit, and a half ten commits later. */
  recency: number;
}

const HALF_RECENT_COMMITS = 10;

/** Scores each file as a document made of its commits' subjects. A commit is shared out among its files. */
export function scorePast(query: Query, history: Commit[], scan: Scanner): Map<string, Past> {
  const having = new Map<Term, number>();
  const files = new Map<string, { age: number; commits: number; counts: Map<Term, number> }>();
  for (const [age, { subject, paths }] of history.entries()) {
    const terms = termSet(subject, scan, query.terms);
    for (const term of terms) having.set(term, (having.get(term) ?? 0) + 1);
    for (const path of paths) {
      const file = files.get(path) ?? { age, commits: 0, counts: new Map<Term, number>() };
      files.set(path, file);
      file.commits += 1 / paths.length;
      for (const term of terms) file.counts.set(term, (file.counts.get(term) ?? 0) + 1 / paths.length);
    }
  }
  const worth = (term: Term): number =>
    (query.terms.get(term)?.emphasis ?? 0) * rarity(having.get(term) ?? 0, history.length);
  return new Map(
    Array.from(files, ([path, { age, commits, counts }]) => [
      path,
      {
        likeness: sumBy(counts, ([term, count]) => (worth(term) * count) / (count + 0.5 + commits / 20)),
        recency: HALF_RECENT_COMMITS / (HALF_RECENT_COMMITS + age),
      },
    ]),
  );
}
