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

const MIN_SLOTS = 1024;
const COUNT_BITS = 6;
const MAX_COUNT = 2 ** COUNT_BITS - 1;

/** Two terms share a bucket now and then. That can only add a candidate, which is then read and scored exactly. */
export const bucketOfTerm = (term: Term): number => term >>> (COUNT_BITS - 2);
export const bucketOf = (posting: number): number => posting >>> COUNT_BITS;
export const countOf = (posting: number): number => posting & MAX_COUNT;

/** Gives the function that summarizes a text. It counts in one hash table of postings, emptied after each text. */
export function createSummarizer(scan: Scanner): (text: string) => Summary {
  let table = new Uint32Array(0);
  let taken = new Uint32Array(0);
  let mask = 0;
  let distinct = 0;
  let length = 0;
  const count = (term: Term): void => {
    const bucket = bucketOfTerm(term);
    let slot = bucket & mask;
    while (table[slot] !== 0 && bucketOf(table[slot] as number) !== bucket) slot = (slot + 1) & mask;
    const posting = table[slot] as number;
    length++;
    if (posting !== 0) {
      if (countOf(posting) < MAX_COUNT) table[slot] = posting + 1;
    } else if (distinct < mask) {
      table[slot] = (bucket << COUNT_BITS) | 1;
      taken[distinct++] = slot;
    }
  };
  return (text) => {
    // A slot for each character is room enough, and a small file stays within a few pages of memory.
    const size = 2 ** Math.ceil(Math.log2(text.length + MIN_SLOTS));
    if (table.length < size) [table, taken] = [new Uint32Array(size), new Uint32Array(size)];
    mask = size - 1;
    distinct = 0;
    length = 0;
    scan(text, count);
    const postings = new Uint32Array(distinct);
    for (let index = 0; index < distinct; index++) {
      const slot = taken[index] as number;
      postings[index] = table[slot] as number;
      table[slot] = 0;
    }
    return { lines: countLines(text), chars: text.length, length, postings };
  };
}
