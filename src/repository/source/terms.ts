import { partEnd, splitParts } from './parts.ts';
import { stem } from './stem.ts';

/** A term is the 30-bit hash of a word's stem, or of a whole compound name. V8 keeps such numbers unboxed. */
export type Term = number;

/**
 * Calls `visit` for each term of a text, with its line counted from 1. `parseHTTPHeaders` gives the parts `parse`,
 * `http` and `header`, and then the whole, run together, so that `line_buffer` also meets `LineBuffer`.
 * `visit` must not use the scanner itself.
 */
export type Scanner = (text: string, visit: (term: Term, line: number, isWhole: boolean) => void) => void;

/** Longer runs of letters are hashes or encoded data. */
const MAX_WORD_BYTES = 80;
/** In a script without spaces, a run is a whole sentence or paragraph. */
const MAX_PHRASE_BYTES = 4000;
const SLOT_BITS = 16;
const STORED_TERMS = 2 ** 18;
const HASH_SEED = 0x811c9dc5 | 0;
const LOWER_CASE = 0x20;
const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= 128 || /\w/.test(String.fromCharCode(byte))),
);

/** The lower-case word that is being stemmed. */
const codes = new Uint16Array(MAX_PHRASE_BYTES);

const mix = (hash: number, code: number): number => Math.imul(hash ^ code, 0x01000193);

function termOfCodes(length: number): Term {
  let hash = HASH_SEED;
  for (let index = 0, end = stem(codes, length); index < end; index++)
    hash = mix(hash, codes[index] as number);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> 2;
}

function termOfText(text: string): Term {
  const lower = text.toLowerCase().slice(0, codes.length);
  for (let index = 0; index < lower.length; index++) codes[index] = lower.charCodeAt(index);
  return termOfCodes(lower.length);
}

function termOfAscii(bytes: Buffer, start: number, end: number): Term {
  let length = 0;
  for (let at = start; at < end; at++)
    if (bytes[at] !== 0x5f) codes[length++] = (bytes[at] as number) | LOWER_CASE;
  return termOfCodes(length);
}

/** Writes a word's terms to `terms` from `first` on, and gives their number. */
function storeAscii(bytes: Buffer, start: number, end: number, terms: Int32Array, first: number): number {
  let count = 0;
  for (let from = start, to = 0; from < end; from = Math.max(to, from + 1)) {
    to = partEnd(bytes, from, end);
    if (to > from) terms[first + count++] = termOfAscii(bytes, from, to);
  }
  if (count > 1) terms[first + count++] = termOfAscii(bytes, start, end);
  return count;
}

function storeUnicode(bytes: Buffer, start: number, end: number, terms: Int32Array, first: number): number {
  const parts = splitParts(bytes.toString('utf8', start, end)).slice(0, MAX_PHRASE_BYTES);
  if (parts.length > 1) parts.push(parts.join(''));
  terms.set(parts.map(termOfText), first);
  return parts.length;
}

/**
 * Names repeat, so a scanner splits and stems each one once, and knows it again by the hash of its bytes. It keeps
 * them in flat arrays: as objects they would cost more in garbage collection than in reading.
 */
export function createScanner(): Scanner {
  // A slot has a word's hash and its place in `terms`. That place has the number of its terms, and they follow.
  const slots = new Int32Array(2 * 2 ** SLOT_BITS);
  const terms = new Int32Array(STORED_TERMS + MAX_PHRASE_BYTES + 2);
  let free = 1;
  let buffer = Buffer.alloc(0);
  const learn = (start: number, end: number, isAscii: boolean): number => {
    if (free > STORED_TERMS) {
      slots.fill(0);
      free = 1;
    }
    const place = free;
    const count = (isAscii ? storeAscii : storeUnicode)(buffer, start, end, terms, place + 1);
    terms[place] = count;
    free += count + 1;
    return place;
  };
  return (text, visit) => {
    // Bytes, because V8 has several kinds of string and reads a mix of them slowly.
    if (buffer.length <= 3 * text.length) buffer = Buffer.allocUnsafeSlow(6 * text.length + 1);
    const bytes = buffer;
    const length = bytes.write(text);
    bytes[length] = 0;
    let line = 1;
    for (let index = 0; index < length; index++) {
      let byte = bytes[index] as number;
      const start = index;
      let hash = HASH_SEED;
      let bits = 0;
      while (IN_WORD[byte] === 1) {
        hash = mix(hash, byte);
        bits |= byte;
        byte = bytes[++index] as number;
      }
      const size = index - start;
      if (size > 1 && size <= (bits < 128 ? MAX_WORD_BYTES : MAX_PHRASE_BYTES)) {
        const slot = 2 * (Math.imul(hash, 0x9e3779b1) >>> (32 - SLOT_BITS));
        if (slots[slot] !== hash || slots[slot + 1] === 0) {
          slots[slot + 1] = learn(start, index, bits < 128);
          slots[slot] = hash;
        }
        const place = slots[slot + 1] as number;
        const count = terms[place] as number;
        for (let nth = 1; nth <= count; nth++)
          visit(terms[place + nth] as Term, line, nth === count && nth > 1);
      }
      if (byte === 10) line++;
    }
  };
}

/** The distinct terms of a short text, such as a path or a commit's subject; with `among`, only those that it has. */
export function termSet(text: string, scan: Scanner, among?: ReadonlyMap<Term, unknown>): Set<Term> {
  const terms = new Set<Term>();
  scan(text, (term) => {
    if (!among || among.has(term)) terms.add(term);
  });
  return terms;
}
