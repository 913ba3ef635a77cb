import { countLines } from '../source/read.ts';
import type { Scanner, Term } from '../source/terms.ts';

/** What the index knows of a file's text. */
export interface Summary {
  lines: number;
  chars: number;
  /** The number of terms, repeats included. */
  length: number;
  /** One for each distinct term: its bucket, and below that its count. */
  postings: Uint32Array;
}

export interface IndexedFile extends Summary {
  path: string;
}

const COUNT_BITS = 6;
const MAX_COUNT = 2 ** COUNT_BITS - 1;

/** Two terms share a bucket now and then. That can only add a candidate, which is then read and scored exactly. */
export const bucketOfTerm = (term: Term): number => term >>> (COUNT_BITS - 2);
export const bucketOf = (posting: number): number => posting >>> COUNT_BITS;
export const countOf = (posting: number): number => posting & MAX_COUNT;

export function summarize(text: string, scan: Scanner): Summary {
  const counts = new Map<Term, number>();
  let length = 0;
  const add = (term: Term): void => {
    counts.set(term, (counts.get(term) ?? 0) + 1);
    length++;
  };
  scan(text, ({ parts, whole }) => {
    for (const part of parts) add(part);
    if (whole !== undefined) add(whole);
  });
  const postings = new Uint32Array(counts.size);
  let next = 0;
  counts.forEach((count, term) => {
    postings[next++] = (bucketOfTerm(term) << COUNT_BITS) | Math.min(count, MAX_COUNT);
  });
  return { lines: countLines(text), chars: text.length, length, postings };
}
