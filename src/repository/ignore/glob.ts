import { type CharTest, parseClass } from './char-class.ts';

// Git's globs, which differ from minimatch's: they match bytes, not characters, and have their own rules for
// classes and escapes. They also come from cloned repositories, so matching never backtracks.

/** One character, or a run: within a name, across folders, or of whole folders (`**` and its slash). */
type Token = CharTest | 'name' | 'any' | 'folders';

/** Text with one character for each UTF-8 byte. */
export function asBytes(text: string): string {
  return /[^ -~]/.test(text) ? Buffer.from(text).toString('latin1') : text;
}

export function lowerAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

function starToken(glob: string, start: number): { token: Token; end: number } {
  let end = start;
  while (glob[end] === '*') end++;
  const opensName = end - start > 1 && (start === 0 || glob[start - 1] === '/');
  if (opensName && glob[end] === '/') return { token: 'folders', end: end + 1 };
  const endsName = end === glob.length || glob.startsWith('\\/', end);
  return { token: opensName && endsName ? 'any' : 'name', end };
}

function nextToken(glob: string, at: number, ignoreCase: boolean): { token: Token; end: number } | undefined {
  const char = glob.charAt(at);
  if (char === '*') return starToken(glob, at);
  if (char === '?') return { token: (other) => other !== '/', end: at + 1 };
  if (char === '\\') return { token: (other) => other === glob[at + 1], end: at + 2 };
  if (char === '[') {
    const parsed = parseClass(glob, at, ignoreCase);
    return parsed && { token: parsed.test, end: parsed.end };
  }
  const literal = ignoreCase ? lowerAscii(char) : char;
  return { token: (other) => other === literal, end: at + 1 };
}

function tokenize(glob: string, ignoreCase: boolean): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < glob.length; ) {
    const next = nextToken(glob, at, ignoreCase);
    if (!next) return [(): boolean => false];
    tokens.push(next.token);
    at = next.end;
  }
  return tokens;
}

/** From the places in `text` where a token may start, in ascending order, those where it may end. */
function advance(token: Token, text: string, starts: number[]): number[] {
  if (typeof token === 'function') {
    return starts.filter((at) => at < text.length && token(text.charAt(at))).map((at) => at + 1);
  }
  const ends: number[] = [];
  for (let at = starts[0] ?? 0, next = 0; at <= text.length; at++) {
    const isStart = starts[next] === at;
    if (isStart) next++;
    const afterSlash = text[at - 1] === '/';
    const runsOn =
      token === 'folders' ? afterSlash : token === 'any' || (ends.at(-1) === at - 1 && !afterSlash);
    if (isStart || runsOn) ends.push(at);
  }
  return ends;
}

/** Takes text from `asBytes`, in lower case if case is ignored. `spend` is told of the work, and may throw. */
export type GlobTest = (text: string, spend: (steps: number) => void) => boolean;

export function compileGlob(glob: string, ignoreCase: boolean): GlobTest {
  const fold = (text: string): string => (ignoreCase ? lowerAscii(text) : text);
  // Like git before 2.52, this takes the plain start off first, so `**` right after it can cross folders.
  const wildAt = glob.search(/[*?[\\]|$/);
  const prefix = fold(glob.slice(0, wildAt));
  const rest = glob.slice(wildAt);
  const suffix = rest.includes('\\') ? '' : fold(rest.split(/[*?[\]/]/).pop() ?? '');
  let tokens: Token[] | undefined;
  return (text, spend) => {
    if (!text.startsWith(prefix) || !text.endsWith(suffix)) return false;
    if (!tokens) spend(rest.length);
    tokens ??= tokenize(rest, ignoreCase);
    let places = [prefix.length];
    for (const token of tokens) {
      spend(typeof token === 'function' ? places.length : text.length);
      places = advance(token, text, places);
      if (places.length === 0) return false;
    }
    return places.at(-1) === text.length;
  };
}
