const ANY_PART = String.raw`\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?\p{Ll}+\d*|[\p{Lo}\p{Lm}\p{M}]+|\d+`;
const UNSPACED = String.raw`^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}].`;
const LETTER_S = 0x73;

function skip(bytes: Uint8Array, start: number, end: number, low: number, high: number): number {
  let at = start;
  while (at < end && (bytes[at] as number) >= low && (bytes[at] as number) <= high) at++;
  return at;
}

/** In an ASCII name, the end of the part at `start`: `parseHTTPHeaders` has three, and `URLs` and `utf8` have one. */
export function partEnd(bytes: Uint8Array, start: number, end: number): number {
  const capitals = skip(bytes, start, end, 0x41, 0x5a);
  const letters = skip(bytes, capitals, end, 0x61, 0x7a);
  if (capitals - start < 2 || letters === capitals) return skip(bytes, letters, end, 0x30, 0x39);
  const isPlural = letters === capitals + 1 && bytes[capitals] === LETTER_S;
  return isPlural ? letters : capitals - 1;
}

function asciiParts(word: string): string[] {
  const bytes = Buffer.from(word);
  const parts: string[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = Math.max(end, start + 1)) {
    end = partEnd(bytes, start, bytes.length);
    if (end > start) parts.push(word.slice(start, end));
  }
  return parts;
}

/** Unicode classes take milliseconds to compile, and most projects never need them. */
let unicode: { part: RegExp; unspaced: RegExp } | undefined;

export function splitParts(word: string): string[] {
  if (/^\w+$/.test(word)) return asciiParts(word);
  unicode ??= { part: new RegExp(ANY_PART, 'gu'), unspaced: new RegExp(UNSPACED, 'u') };
  const { part: anyPart, unspaced } = unicode;
  const plain = word
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
  // Scripts that put no space between words are matched by pairs of characters.
  return (plain.match(anyPart) ?? []).flatMap((part) =>
    unspaced.test(part) ? Array.from(part.slice(1), (_, index) => part.slice(index, index + 2)) : part,
  );
}
