import { sumBy } from '../../base/collections.ts';
import { bucketOf, bucketOfTerm, countOf, type Summary } from '../../repository/index/entry.ts';
import type { Term } from '../../repository/source/terms.ts';
import { rarity, saturate } from './bm25.ts';
import { type Query, TITLE_EMPHASIS } from './query.ts';
import { mayHave, sieveOf } from './sieve.ts';

/** Repeats beyond this say no more about how topical a word is. */
const MAX_BURST = 20;

/** Visits the terms of the query that a file has, each by its place in the query. */
function matcher(query: Query): (file: Summary, visit: (place: number, count: number) => void) => void {
  const places = new Map([...query.terms.keys()].map((term, place) => [bucketOfTerm(term), place]));
  const sieve = sieveOf(places.keys());
  return ({ postings }, visit) => {
    for (let index = 0; index < postings.length; index++) {
      const posting = postings[index] ?? 0;
      const place = mayHave(sieve, bucketOf(posting)) ? places.get(bucketOf(posting)) : undefined;
      if (place !== undefined) visit(place, countOf(posting));
    }
  };
}

/** Whether every term of the task's first line is in one of the files. */
export function hasAllOfTitle(query: Query, files: Summary[]): boolean {
  const match = matcher(query);
  const missing = new Set(
    [...query.terms.values()].flatMap(({ emphasis }, place) => (emphasis >= TITLE_EMPHASIS ? place : [])),
  );
  return files.some((file) => {
    match(file, (place) => missing.delete(place));
    return missing.size === 0;
  });
}

export interface ContentScorer {
  /** What a match of each term of the query is worth. */
  worth: Map<Term, number>;
  score(file: Summary): number;
}

/** BM25 over whole files, with the statistics of `population`. */
export function contentScorer(query: Query, population: Summary[]): ContentScorer {
  const match = matcher(query);
  const tallies = Array.from(query.terms, ([term, { emphasis }]) => ({ term, emphasis, files: 0, uses: 0 }));
  for (const file of population) {
    match(file, (place, count) => {
      const tally = tallies[place];
      if (!tally) return;
      tally.files++;
      tally.uses += Math.min(count, MAX_BURST);
    });
  }
  // A word that names a topic comes in bursts; a word of passing prose comes once to a file.
  const worths = tallies.map(
    ({ emphasis, files, uses }) =>
      emphasis * rarity(files, population.length) * Math.log(1 + (uses + 2) / (files + 1)),
  );
  const meanLength = sumBy(population, ({ length }) => length) / population.length || 1;
  return {
    worth: new Map(tallies.map(({ term }, place) => [term, worths[place] ?? 0])),
    score(file): number {
      let score = 0;
      match(file, (place, count) => {
        score += (worths[place] ?? 0) * saturate(count, file.length / meanLength, 2, 0.75);
      });
      return score;
    },
  };
}
