import { stem } from './stem.ts';

/** A term is the 30-bit hash of a word's stem, or of a whole compound name. V8 keeps such numbers unboxed. */
export type Term = number;

export interface Word {
  /** `parseHTTPHeaders` has the parts `parse`, `http` and `header`. */
  parts: Term[];
  /** The parts run together, if there are several, so that `line_buffer` also meets `LineBuffer`. */
  whole?: Term;
  text: string;
  /** For whoever is counting words, who must leave it at zero. It saves a look-up for each word of a project. */
  count: number;
}

/** Calls `visit` for each word of a text, with its line counted from 1. */
export type Scanner = (text: string, visit: (word: Word, line: number) => void) => void;

/** Longer runs of letters are hashes or encoded data. */
const MAX_WORD_BYTES = 80;
/** In a script without spaces, a run is a whole sentence or paragraph. */
const MAX_PHRASE_BYTES = 4000;
const SLOT_BITS = 17;
const HASH_SEED = 0x811c9dc5 | 0;
const ASCII_PART = /[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g;
const ANY_PART = /\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?\p{Ll}+\d*|[\p{Lo}\p{Lm}\p{M}]+|\d+/gu;
const UNSPACED = /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]./u;
const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= 128 || /\w/.test(String.fromCharCode(byte))),
);

const mix = (hash: number, code: number): number => Math.imul(hash ^ code, 0x01000193);

function termOf(part: string): Term {
  const text = stem(part.toLowerCase());
  let hash = HASH_SEED;
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> 2;
}

export function splitParts(text: string): string[] {
  if (/^\w+$/.test(text)) return text.match(ASCII_PART) ?? [];
  const plain = text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
  // Scripts that put no space between words are matched by pairs of characters.
  return (plain.match(ANY_PART) ?? []).flatMap((part) =>
    UNSPACED.test(part) ? Array.from(part.slice(1), (_, index) => part.slice(index, index + 2)) : part,
  );
}

function parseWord(text: string, termOfPart: (part: string) => Term): Word {
  const parts = splitParts(text);
  return {
    parts: parts.map(termOfPart),
    whole: parts.length > 1 ? termOf(parts.join('')) : undefined,
    text,
    count: 0,
  };
}

/** Names repeat, so a scanner splits and stems each one once, and knows it again by the hash of its bytes. */
export function createScanner(): Scanner {
  const words = new Array<Word | undefined>(2 ** SLOT_BITS);
  const hashes = new Int32Array(words.length);
  const stems = new Map<string, Term>();
  const rememberedTerm = (part: string): Term => {
    if (stems.size > words.length) stems.clear();
    const term = stems.get(part) ?? termOf(part);
    stems.set(part, term);
    return term;
  };
  const wordAt = (bytes: Buffer, start: number, end: number, hash: number): Word => {
    const slot = Math.imul(hash, 0x9e3779b1) >>> (32 - SLOT_BITS);
    const seen = words[slot];
    if (seen !== undefined && hashes[slot] === hash) return seen;
    const word = parseWord(bytes.toString('utf8', start, end), rememberedTerm);
    words[slot] = word;
    hashes[slot] = hash;
    return word;
  };
  return (text, visit) => {
    // Bytes, because V8 has several kinds of string and reads a mix of them slowly.
    const bytes = Buffer.from(text);
    const { length } = bytes;
    let line = 1;
    for (let index = 0; index < length; index++) {
      let byte = bytes[index] as number;
      if (IN_WORD[byte] === 1) {
        const start = index;
        let hash = HASH_SEED;
        let bits = 0;
        do {
          hash = mix(hash, byte);
          bits |= byte;
          byte = ++index < length ? (bytes[index] as number) : 0;
        } while (IN_WORD[byte] === 1);
        const size = index - start;
        if (size > 1 && size <= (bits < 128 ? MAX_WORD_BYTES : MAX_PHRASE_BYTES))
          visit(wordAt(bytes, start, index, hash), line);
      }
      if (byte === 10) line++;
    }
  };
}

/** The distinct terms of a short text, such as a path or a commit's subject. */
export function termSet(text: string, scan: Scanner): Set<Term> {
  const terms = new Set<Term>();
  scan(text, ({ parts, whole }) => {
    for (const part of parts) terms.add(part);
    if (whole !== undefined) terms.add(whole);
  });
  return terms;
}
