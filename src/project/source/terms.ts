import { stem } from './stem.ts';

/** A term is the 30-bit hash of a word's stem, or of a whole compound name. V8 keeps such numbers unboxed. */
export type Term = number;

export interface Word {
  /** `parseHTTPHeaders` has the parts `parse`, `http` and `header`. */
  parts: Term[];
  /** The parts run together, if there are several, so that `line_buffer` also meets `LineBuffer`. */
  whole?: Term;
  text: string;
}

/** Calls `visit` for each word of a text, with its line counted from 1. */
export type Scanner = (text: string, visit: (word: Word, line: number) => void) => void;

/** Longer runs of letters are hashes or encoded data. */
const MAX_WORD_CHARS = 80;
const MAX_REMEMBERED_WORDS = 200_000;
const ASCII_PART = /[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g;
const ANY_PART = /\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?\p{Ll}+\d*|[\p{Lo}\p{Lm}\p{M}]+|\d+/gu;
const UNSPACED = /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]./u;
const IN_WORD = Uint8Array.from({ length: 128 }, (_, code) => Number(/\w/.test(String.fromCharCode(code))));

const mix = (hash: number, code: number): number => Math.imul(hash ^ code, 0x01000193);

function termOf(text: string): Term {
  let hash = 0x811c9dc5;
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

export function parseWord(text: string): Word {
  const parts = splitParts(text).map((part) => part.toLowerCase());
  return {
    parts: parts.map((part) => termOf(stem(part))),
    whole: parts.length > 1 ? termOf(stem(parts.join(''))) : undefined,
    text,
  };
}

export function termsOf({ parts, whole }: Word): Term[] {
  return whole === undefined ? parts : [...parts, whole];
}

/** The punctuation of other scripts ends a word too. */
function isLetter(code: number): boolean {
  return code >= 0xc0 && !(code >= 0x2000 && code <= 0x303f) && !(code >= 0xff00 && code <= 0xff20);
}

/** Names repeat, so a scanner splits and stems each one once, and knows it again without making a string. */
export function createScanner(): Scanner {
  const known = new Map<number, Word>();
  const wordAt = (text: string, start: number, end: number, key: number): Word => {
    const seen = known.get(key);
    if (seen?.text.length === end - start && text.startsWith(seen.text, start)) return seen;
    if (known.size >= MAX_REMEMBERED_WORDS) known.clear();
    // A plain slice would keep the whole file's text alive.
    const word = parseWord(` ${text.slice(start, end)}`.slice(1));
    known.set(key, word);
    return word;
  };
  return (text, visit) => {
    let line = 1;
    let start = 0;
    let hash = 0;
    let ascii = true;
    for (let index = 0; index <= text.length; index++) {
      const code = index < text.length ? text.charCodeAt(index) : 0;
      if (code < 128 ? IN_WORD[code] : isLetter(code)) {
        hash = mix(hash, code);
        if (code >= 128) ascii = false;
        continue;
      }
      const length = index - start;
      if (length > 1 && (length <= MAX_WORD_CHARS || !ascii))
        visit(wordAt(text, start, index, hash >> 2), line);
      if (code === 10) line++;
      start = index + 1;
      hash = 0;
      ascii = true;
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
