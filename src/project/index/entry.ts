import { countLines } from '../source/read.ts';
import type { Scanner, Term, Word } from '../source/terms.ts';

/** What the index knows of a file's text. */
export interface Summary {
  lines: number;
  chars: number;
  /** The number of terms, repeats included. */
  length: number;
  /** One for each distinct term: its bucket, and below that its count. */
  postings: Uint32Array;
}

const COUNT_BITS = 6;
const MAX_COUNT = 2 ** COUNT_BITS - 1;

/** Two terms share a bucket now and then. That can only add a candidate, which is then read and scored exactly. */
export const bucketOfTerm = (term: Term): number => term >>> (COUNT_BITS - 2);
export const bucketOf = (posting: number): number => posting >>> COUNT_BITS;
export const countOf = (posting: number): number => posting & MAX_COUNT;

export function summarize(text: string, scan: Scanner): Summary {
  const words: Word[] = [];
  scan(text, (word) => {
    if (word.count++ === 0) words.push(word);
  });
  const counts = new Map<Term, number>();
  let length = 0;
  const add = (term: Term, count: number): void => {
    counts.set(term, (counts.get(term) ?? 0) + count);
    length += count;
  };
  for (const word of words) {
    for (const part of word.parts) add(part, word.count);
    if (word.whole !== undefined) add(word.whole, word.count);
    word.count = 0;
  }
  const postings = new Uint32Array(counts.size);
  let next = 0;
  counts.forEach((count, term) => {
    postings[next++] = (bucketOfTerm(term) << COUNT_BITS) | Math.min(count, MAX_COUNT);
  });
  return { lines: countLines(text), chars: text.length, length, postings };
}
