const VOWELS = 'aeiouy';
const DOUBLED = 'bdglmnprt';

function endsIn(codes: Uint16Array, length: number, ending: string, before: number): boolean {
  const start = length - ending.length;
  if (start < before) return false;
  for (let index = ending.length - 1; index >= 0; index--)
    if (codes[start + index] !== ending.charCodeAt(index)) return false;
  return true;
}

const isOneOf = (codes: Uint16Array, at: number, letters: string): boolean =>
  letters.includes(String.fromCharCode(codes[at] as number));

function singular(codes: Uint16Array, length: number): number {
  if (endsIn(codes, length, 'ies', 2) || endsIn(codes, length, 'ied', 2)) {
    codes[length - 3] = 'y'.charCodeAt(0);
    return length - 2;
  }
  return endsIn(codes, length, 's', 0) && !isOneOf(codes, length - 2, 'su') ? length - 1 : length;
}

function suffixLength(codes: Uint16Array, length: number): number {
  if (endsIn(codes, length, 'e', 3)) return 1;
  if (endsIn(codes, length, 'ed', 3) || endsIn(codes, length, 'er', 3)) return 2;
  if (endsIn(codes, length, 'ing', 3)) return 3;
  const latin = endsIn(codes, length, 'ion', 3) ? 3 : endsIn(codes, length, 'or', 3) ? 2 : 0;
  return latin > 0 && isOneOf(codes, length - latin - 1, 'st') ? latin : 0;
}

function hasVowel(codes: Uint16Array, length: number): boolean {
  for (let at = 0; at < length; at++) if (isOneOf(codes, at, VOWELS)) return true;
  return false;
}

/**
 * Takes the common English endings off the lower-case word in the first `length` of `codes`, so that `parse`,
 * `parser`, `parsed` and `parsing` meet, and gives its new length. It is lighter than Porter's stemmer and works in
 * place, because a cold index runs it on every distinct word.
 */
export function stem(codes: Uint16Array, length: number): number {
  if (length < 4) return length;
  const word = singular(codes, length);
  let root = word - suffixLength(codes, word);
  if (!hasVowel(codes, root)) return word;
  if (root >= 4 && codes[root - 1] === codes[root - 2] && isOneOf(codes, root - 1, DOUBLED)) root--;
  return endsIn(codes, root, 'er', 3) || endsIn(codes, root, 'at', 3) ? root - 2 : root;
}
