import { sumBy } from '../../base/collections.ts';
import { type LineRange, outline } from '../../repository/source/outline.ts';
import { countLines } from '../../repository/source/read.ts';
import { type Scanner, type Term, termSet } from '../../repository/source/terms.ts';
import { saturate } from './bm25.ts';
import { type Passage, passageAt, passagesOf, readingRange } from './passages.ts';
import { chain, type Query } from './query.ts';
import { mayHave } from './sieve.ts';

/** What reading a file shows of its bearing on the task. */
export interface Inspection {
  /** The score of its best passage. */
  score: number;
  /** The passage to read, and the task's terms in it, the most telling first. */
  passage: Passage;
  terms: Term[];
  range: LineRange;
  rangeChars: number;
  fileLines: number;
  fileChars: number;
  /** Those of the query's pairs and quotes that it has, and of its names that it defines. */
  pairs: Set<number>;
  quotes: Set<number>;
  names: Set<string>;
}

export interface Search {
  query: Query;
  worth: Map<Term, number>;
  /** Of the query's terms, pairs and quotes. */
  sieve: Uint8Array;
  scan: Scanner;
}

const TYPICAL_PASSAGE_TERMS = 150;
/** A word in a definition's name counts as this many more in its body. */
const NAME_REPEATS = 3;
/** In choosing what to read, a definition that the task names leads, and comments or imports between definitions trail. */
const LEAD = { named: 1.5, loose: 0.7 };

interface Matches {
  /** By line: the query's terms on it, and how many terms it has in all. */
  hits: (Term[] | undefined)[];
  lengths: Uint32Array;
  pairs: Set<number>;
  quotes: Set<number>;
}

function findMatches(text: string, lineCount: number, { query, sieve, scan }: Search): Matches {
  const matches: Matches = {
    hits: new Array(lineCount + 1),
    lengths: new Uint32Array(lineCount + 1),
    pairs: new Set(),
    quotes: new Set(),
  };
  const { hits, lengths, pairs, quotes } = matches;
  // The chains of the last one, two and three terms.
  let one = 0;
  let two = 0;
  let three = 0;
  scan(text, (term, line, isWhole) => {
    lengths[line] = (lengths[line] ?? 0) + 1;
    if (mayHave(sieve, term) && query.terms.has(term)) {
      hits[line] ??= [];
      hits[line].push(term);
    }
    if (isWhole) return;
    const four = chain(three, term);
    three = chain(two, term);
    two = chain(one, term);
    one = term;
    if (mayHave(sieve, two) && query.pairs.has(two)) pairs.add(two);
    if (mayHave(sieve, four) && query.quotes.has(four)) quotes.add(four);
  });
  return matches;
}

function scoreTerms(passage: Passage, { hits, lengths }: Matches, { worth, scan }: Search): [Term, number][] {
  const counts = new Map<Term, number>();
  let length = 0;
  for (let line = passage.first; line <= passage.last; line++) {
    length += lengths[line] ?? 0;
    const terms = hits[line];
    if (terms) for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  }
  if (counts.size === 0) return [];
  const name = passage.whole ? termSet(passage.definition?.name ?? '', scan) : undefined;
  return Array.from(counts, ([term, count]) => [
    term,
    (worth.get(term) ?? 0) *
      saturate(count + (name?.has(term) ? NAME_REPEATS : 0), length / TYPICAL_PASSAGE_TERMS, 1.2, 0.3),
  ]);
}

/** Scores a file definition by definition. A `line` that the task points at decides which one is read. */
export function inspect(path: string, text: string, line: number | undefined, search: Search): Inspection {
  const lines = text.split('\n');
  const lineCount = countLines(text);
  const definitions = outline(path, lines);
  const passages = passagesOf(definitions, lineCount);
  const matches = findMatches(text, lineCount, search);
  const { names } = search.query;
  let score = 0;
  let best = { passage: { first: 1, last: Math.min(lineCount, 100), whole: false } as Passage, lead: 0 };
  for (const passage of passages) {
    const own = sumBy(scoreTerms(passage, matches, search), ([, value]) => value);
    const { definition } = passage;
    const lead = own * (definition ? (names.has(definition.name) ? LEAD.named : 1) : LEAD.loose);
    score = Math.max(score, own);
    if (lead > best.lead) best = { passage, lead };
  }
  const passage = (line && passageAt(passages, line)) || best.passage;
  const range = readingRange(passage, lineCount);
  return {
    score,
    passage,
    terms: scoreTerms(passage, matches, search)
      .sort(([, a], [, b]) => b - a)
      .map(([term]) => term),
    range,
    rangeChars: Math.min(
      text.length,
      sumBy(lines.slice(range.first - 1, range.last), ({ length }) => length + 1),
    ),
    fileLines: lineCount,
    fileChars: text.length,
    pairs: matches.pairs,
    quotes: matches.quotes,
    names: new Set(definitions.map(({ name }) => name).filter((name) => names.has(name))),
  };
}
