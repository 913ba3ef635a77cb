const MAX_CHARS = 500;
const MAX_STARS_IN_A_NAME = 3;
const MAX_BRACES = 2;

export const GLOB_LIMITS: string = `at most ${MAX_CHARS} characters, ${MAX_STARS_IN_A_NAME} stars in one name and ${MAX_BRACES} brace lists, with no number ranges or (a|b) groups`;

/** Whether minimatch is sure to be quick with a pattern: it backtracks on stars and groups, and expands braces. */
export function isTameGlob(pattern: string): boolean {
  const count = (text: string, what: RegExp): number => text.match(what)?.length ?? 0;
  return (
    pattern.length <= MAX_CHARS &&
    count(pattern, /\{/g) <= MAX_BRACES &&
    !/\{[^}]*\.\.|[?*+@!]\(/.test(pattern) &&
    count(pattern, /\*\*/g) <= MAX_STARS_IN_A_NAME &&
    pattern.split('/').every((name) => count(name, /\*+/g) <= MAX_STARS_IN_A_NAME)
  );
}
