const NAMED_CLASSES = new Map([
  ['alnum', /[0-9A-Za-z]/],
  ['alpha', /[A-Za-z]/],
  ['blank', /[ \t]/],
  ['cntrl', /[^ -~\x80-\xff]/],
  ['digit', /[0-9]/],
  ['graph', /[!-~]/],
  ['lower', /[a-z]/],
  ['print', /[ -~]/],
  ['punct', /[!-/:-@[-`{-~]/],
  ['space', /[ \t\n\r]/],
  ['upper', /[A-Z]/],
  ['xdigit', /[0-9A-Fa-f]/],
]);

export type CharTest = (char: string) => boolean;

/** Where case is ignored the path is in lower case, and git tries ranges and named classes on both. */
function inEitherCase(test: CharTest, ignoreCase: boolean): CharTest {
  return (char) => test(char) || (ignoreCase && /[a-z]/.test(char) && test(char.toUpperCase()));
}

/** Reads the `[...]` that opens at `start`. Gives undefined for a malformed one, which matches nothing. */
export function parseClass(
  glob: string,
  start: number,
  ignoreCase: boolean,
): { test: CharTest; end: number } | undefined {
  const negated = glob[start + 1] === '!' || glob[start + 1] === '^';
  const members: CharTest[] = [];
  let at = start + (negated ? 2 : 1);
  const takeChar = (): string => {
    if (glob[at] === '\\') at++;
    return glob.charAt(at++);
  };
  let previous = '';
  do {
    if (at >= glob.length) return undefined;
    const name = /^\[:([^\]]*):\]/.exec(glob.slice(at))?.[1];
    if (name !== undefined) {
      const named = NAMED_CLASSES.get(name);
      if (!named) return undefined;
      members.push(inEitherCase((char) => named.test(char), ignoreCase));
      at += name.length + 4;
      previous = '';
    } else if (glob[at] === '-' && previous && glob[at + 1] !== ']') {
      at++;
      const [low, high] = [previous, takeChar()];
      members.push(inEitherCase((char) => char >= low && char <= high, ignoreCase));
      previous = '';
    } else {
      const member = takeChar();
      members.push((char) => char === member);
      previous = member;
    }
  } while (glob[at] !== ']');
  return { test: (char) => char !== '/' && members.some((test) => test(char)) !== negated, end: at + 1 };
}
