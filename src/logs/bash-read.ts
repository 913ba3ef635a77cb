const WORD = /(?:'[^']*'|"[^"$`\\]*"|\\[ ()]|[^\s'"\\$`;&|<>(){}*?[\]#])+|&&|\|/y;
const HARMLESS_REDIRECT = / 2>(?:&1|\s?\/dev\/null)(?=\s|$)/g;
const LINE_RANGES = /^(?:(?:\d+|\$)(?:,(?:\+?\d+|\$))?p;?\s*)+$/;
const MAX_COMMAND_CHARS = 2000;

const unquoted = (word: string): string => word.replace(/'([^']*)'|"([^"]*)"|\\(.)/g, '$1$2$3');

/** The words of a command line, or undefined if the shell would expand or redirect anything in it. */
function plainWords(command: string): string[] | undefined {
  const words: string[] = [];
  for (let at = 0; at < command.length; ) {
    if (command[at] === ' ' || command[at] === '\t') {
      at++;
      continue;
    }
    WORD.lastIndex = at;
    const word = WORD.exec(command)?.[0];
    if (word === undefined) return undefined;
    words.push(word);
    at += word.length;
  }
  return words;
}

/** The files that a program prints as they are, or undefined if it does something else. */
function printedFiles(words: string[]): string[] | undefined {
  const [program, ...rest] = words.map(unquoted);
  if (program === 'cat' || program === 'nl') return rest.filter((word) => !word.startsWith('-'));
  if (program === 'head' || program === 'tail') {
    return rest.filter((word, index) => !/^[-+]/.test(word) && !/^-[nc]$/.test(rest[index - 1] ?? ''));
  }
  const [quiet, script = '', ...files] = rest;
  const printsLines = program === 'sed' && quiet === '-n' && LINE_RANGES.test(script);
  return printsLines && !files.some((word) => word.startsWith('-')) ? files : undefined;
}

function splitAt(words: string[], separator: string): string[][] {
  const parts: string[][] = [[]];
  for (const word of words) {
    if (word === separator) parts.push([]);
    else parts.at(-1)?.push(word);
  }
  return parts;
}

/**
 * The one file whose text is a Bash command's whole output, as the command names it: `cat`, `nl`, `head`,
 * `tail` or `sed -n` with line numbers, maybe piped through more of those, maybe after `cd FOLDER &&`.
 */
export function fileReadByCommand(command: string): string | undefined {
  if (command.length > MAX_COMMAND_CHARS) return undefined;
  const steps = splitAt(plainWords(command.trim().replace(HARMLESS_REDIRECT, '')) ?? [], '&&');
  const [first = [], ...filters] = splitAt(steps.pop() ?? [], '|');
  const [file, ...others] = printedFiles(first) ?? [];
  if (!file || others.length > 0 || filters.some((words) => printedFiles(words)?.length !== 0)) {
    return undefined;
  }
  if (steps.length === 0) return file;
  const [program, folder, ...extra] = steps[0] ?? [];
  if (steps.length > 1 || program !== 'cd' || !folder || extra.length > 0) return undefined;
  return /^(?:[/~]|[a-z]:)/i.test(file) ? file : `${unquoted(folder)}/${file}`;
}
