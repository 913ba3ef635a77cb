import { sumBy } from '../../base/collections.ts';
import { rarity } from './bm25.ts';
import type { Evidence } from './evidence.ts';
import { type Inspection, inspect, type Search } from './inspect.ts';
import { TITLE_EMPHASIS } from './query.ts';
import { normalize, ranked, WEIGHTS } from './signals.ts';
import type { Prospect } from './survey.ts';

export interface Candidate extends Prospect {
  inspection: Inspection;
}

/** Until a file has been read, its content as a whole stands in for its best definition. */
const ROUGH_WEIGHTS = { ...WEIGHTS, content: WEIGHTS.content + WEIGHTS.definition };

export function shortlist(prospects: Prospect[], count: number): Prospect[] {
  return ranked(prospects, ROUGH_WEIGHTS).slice(0, count);
}

function tally<Key>(sets: Set<Key>[]): (key: Key) => number {
  const counts = new Map<Key, number>();
  for (const set of sets) for (const key of set) counts.set(key, (counts.get(key) ?? 0) + 1);
  return (key) => counts.get(key) ?? 1;
}

/** A half for one match from the title that no other file has, and never quite 1. */
const levelOff = (value: number): number => value / (value + TITLE_EMPHASIS);

/** Reads the files, and completes their signals. */
export function examine(prospects: Prospect[], { read }: Evidence, search: Search): Candidate[] {
  const { query } = search;
  const inspected = prospects.flatMap((prospect): Candidate[] => {
    const text = read(prospect.path);
    return text
      ? [{ ...prospect, inspection: inspect(prospect.path, text, prospect.mention?.line, search) }]
      : [];
  });
  const withPair = tally(inspected.map(({ inspection }) => inspection.pairs));
  const withQuote = tally(inspected.map(({ inspection }) => inspection.quotes));
  const defining = tally(inspected.map(({ inspection }) => inspection.names));
  const candidates = inspected.map((candidate): Candidate => {
    const { score, pairs, quotes, names } = candidate.inspection;
    const signals = {
      ...candidate.signals,
      definition: score,
      content: score > 0 ? candidate.signals.content : 0,
      pairs: sumBy(pairs, (key) => (query.pairs.get(key) ?? 0) * rarity(withPair(key), inspected.length)),
      quote: levelOff(sumBy(quotes, (key) => (query.quotes.get(key) ?? 0) / withQuote(key))),
      symbol: levelOff(sumBy(names, (name) => (query.names.get(name) ?? 0) / defining(name))),
    };
    return { ...candidate, signals };
  });
  normalize(candidates, ['definition', 'pairs']);
  return candidates;
}
