import type { FileKind } from '../../repository/source/kind.ts';
import { splitParts } from '../../repository/source/parts.ts';
import { type Scanner, type Term, termSet } from '../../repository/source/terms.ts';

export interface QueryTerm {
  /** As the task spells it. */
  text: string;
  /** How much the task stresses it. */
  emphasis: number;
}

/** A task, taken apart. The numbers in `pairs`, `quotes` and `names` are emphases too. */
export interface Query {
  text: string;
  /** The kinds of file, beside source code, that its first line asks for. */
  kinds: Set<FileKind>;
  terms: Map<Term, QueryTerm>;
  /** Two telling words in a row, by their `chain`. */
  pairs: Map<number, number>;
  /** Any four words in a row, such as part of an error message. */
  quotes: Map<number, number>;
  /** Words written as code, which some file may define. */
  names: Map<string, number>;
}

const MAX_TASK_CHARS = 40_000;
const MAX_TERMS = 400;
export const TITLE_EMPHASIS = 3;

/** Rare in code, these words would pass for telling ones. */
const FILLER = `an the and or but if then else of to in on at by for from with without into as is are was were
  be been being it its this that these those there here we you me my our your they them he she not no do does did
  don doesn didn isn can cannot could should would will may might must have has had so than too very just also only
  when where which while who what why how any some such about after before instead fix fixes fixed bug issue please
  thanks like now still add support use make`;

const KIND_WORDS: [FileKind, RegExp][] = [
  ['docs', /\b(?:docs|documentation|readme|changelog|guide|tutorial)\b/i],
  ['example', /\b(?:examples?|benchmarks?|demos?)\b/i],
  ['config', /\b(?:ci|workflows?|dependenc(?:y|ies)|dockerfile|makefile)\b/i],
];

/** One number for a run of terms. */
export const chain = (before: number, term: Term): number => (Math.imul(before, 0x9e3779b1) ^ term) >> 2;

/** Between backticks, as in `--after-context` or `make`, such a word means something after all. */
function fillerOf(title: string, scan: Scanner): Set<Term> {
  const code = termSet(title.match(/`[^`]*`/g)?.join(' ') ?? '', scan);
  return new Set([...termSet(FILLER, scan)].filter((term) => !code.has(term)));
}

function namesIn(lines: string[]): Map<string, number> {
  const names = new Map<string, number>();
  for (const [number, line] of lines.entries()) {
    for (const { 0: name, index } of line.matchAll(/[\p{L}_$][\p{L}\d_$]*/gu)) {
      const marked = /[`.]/.test(line[index - 1] ?? '') || /[`(]/.test(line[index + name.length] ?? '');
      const isCode = marked || /[a-z][A-Z]|_/.test(name) || (index > 0 && /^[A-Z]/.test(name));
      if (isCode && !names.has(name)) names.set(name, number === 0 ? TITLE_EMPHASIS : 1);
    }
  }
  return names;
}

export function parseQuery(task: string, scan: Scanner): Query {
  // Comments are what an issue template leaves behind.
  const text = task
    .slice(0, MAX_TASK_CHARS)
    .replace(/<!--.{0,2000}?-->/gs, ' ')
    .trim();
  const lines = text.split('\n');
  const filler = fillerOf(lines[0] ?? '', scan);
  const seen = new Map<Term, { text: string; inTitle: boolean; inBody: number }>();
  const sequence: { term: Term; line: number }[] = [];
  const note = (term: Term, spelling: string, line: number): void => {
    if (filler.has(term) || (seen.size >= MAX_TERMS && !seen.has(term))) return;
    const tally = seen.get(term) ?? { text: spelling, inTitle: line === 1, inBody: 0 };
    if (line > 1) tally.inBody++;
    seen.set(term, tally);
  };
  for (const [index, content] of lines.entries()) {
    const line = index + 1;
    for (const word of content.match(/[\w\x80-\uffff]+/g) ?? []) {
      const spellings = splitParts(word).values();
      scan(word, (term, _, isWhole) => {
        note(term, isWhole ? word : (spellings.next().value?.toLowerCase() ?? ''), line);
        if (!isWhole) sequence.push({ term, line });
      });
    }
  }

  const runsOf = (length: number, counts: (term: Term) => boolean): Map<number, number> => {
    const runs = new Map<number, number>();
    for (const [start, { line }] of sequence.entries()) {
      const run = sequence
        .slice(start, start + length)
        .filter((one) => one.line === line && counts(one.term));
      if (run.length < length) continue;
      const key = run.map(({ term }) => term).reduce(chain);
      if (!runs.has(key)) runs.set(key, line === 1 ? TITLE_EMPHASIS : 1);
    }
    return runs;
  };
  return {
    text,
    kinds: new Set(KIND_WORDS.filter(([, words]) => words.test(lines[0] ?? '')).map(([kind]) => kind)),
    terms: new Map(
      Array.from(seen, ([term, { text, inTitle, inBody }]) => [
        term,
        { text, emphasis: (inTitle ? TITLE_EMPHASIS : 0) + (2 * inBody) / (inBody + 1) },
      ]),
    ),
    pairs: runsOf(2, (term) => seen.has(term)),
    quotes: runsOf(4, () => true),
    names: namesIn(lines),
  };
}
