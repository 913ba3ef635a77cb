import type { Step, Thread, ToolCall } from '../../logs/thread.ts';
import { toolTarget } from '../../logs/tool-target.ts';
import { isInstructionFile } from '../../repository/instruction-file.ts';
import { fileKey } from './calls.ts';

type Verdict = 'used' | 'unused' | 'repeat';

/** The first and the last step at which the model wrote a term. */
type Said = Map<string, { first: number; last: number }>;

const TERM = /[\p{L}\p{N}_]{4,80}/gu;
/** Names from code and long numbers are seldom written by chance; ordinary words often are. */
const DISTINCTIVE = /[a-z][A-Z]|[^_]_[^_]|\p{L}\d|^\d{6}/u;
const MIN_WORD_LENGTH = 7;
const WEIGHT = { newName: 1, knownName: 0.25, newWord: 0.2 };
/** The client's own notes in a result say nothing about the file. */
const REMINDER = /<system-reminder>.*?(?:<\/system-reminder>|$)/gs;

const termsOf = (text: string): Set<string> => new Set(text.match(TERM));

function wordsOf(step: Step): string {
  if (step.kind !== 'response') return '';
  const values = step.calls.flatMap(({ input }) => Object.values(input));
  const inputs = values.map((value) => (typeof value === 'string' ? value : JSON.stringify(value)));
  return [step.text, step.thinking, ...inputs].join('\n');
}

function saidIn(words: string[]): Said {
  const said: Said = new Map();
  for (const [index, text] of words.entries()) {
    for (const term of termsOf(text)) said.set(term, { first: said.get(term)?.first ?? index, last: index });
  }
  return said;
}

function showsUp(text: string, path: string, step: number, said: Said): boolean {
  const named = termsOf(path);
  let evidence = 0;
  for (const term of termsOf(text.replace(REMINDER, ' '))) {
    const seen = said.get(term);
    if (!seen || seen.last < step || named.has(term)) continue;
    if (DISTINCTIVE.test(term)) evidence += seen.first > step ? WEIGHT.newName : WEIGHT.knownName;
    else if (seen.first > step && term.length >= MIN_WORD_LENGTH) evidence += WEIGHT.newWord;
    if (evidence >= 1) return true;
  }
  return false;
}

interface Target {
  action: string;
  /** As `fileKey` gives it. */
  file?: string;
  path?: string;
}

function targetsOf({ steps, project }: Thread): Map<ToolCall, Target> {
  const responses = steps.filter((step) => step.kind === 'response');
  return new Map(
    responses.flatMap(({ calls, request }) =>
      calls.map((call) => {
        const { action, path } = toolTarget(call.name, call.input, request.project || project);
        return [call, { action, path, file: path && fileKey(path) }] as const;
      }),
    ),
  );
}

/** A verdict on each successful read, by the place of its result. Edits are the caller's to weigh. */
export function judgeReads(thread: Thread): Map<number, Verdict> {
  const { steps } = thread;
  const words = steps.map(wordsOf);
  const said = saidIn(words);
  const targets = targetsOf(thread);
  const does = (step: Step | undefined, action: string, file?: string): boolean =>
    step?.kind === 'response' &&
    step.calls.some(
      (call) => targets.get(call)?.action === action && (!file || targets.get(call)?.file === file),
    );

  /** A later response that names the file rests on it, unless it is on its way to more reading. */
  const isNamed = (path: string, after: number): boolean => {
    const name = path.split(/[\\/]/).at(-1) ?? path;
    return (
      name.includes('.') &&
      words.some((text, at) => at > after && text.includes(name) && !does(steps[at], 'read'))
    );
  };

  const verdicts = new Map<number, Verdict>();
  const held = new Map<string, Set<string>>();
  for (const [index, step] of steps.entries()) {
    if (step.kind === 'compaction') held.clear();
    if (step.kind !== 'result' || !step.call || step.isError) continue;
    const { action, path, file } = targets.get(step.call) ?? {};
    if (file && action === 'edit') held.delete(file);
    if (!path || !file || action !== 'read') continue;
    const texts = held.get(file) ?? new Set<string>();
    const next = steps.find(({ kind }, at) => at > index && kind === 'response');
    // An image leaves no words to look for, a read that nothing has followed has had no chance, and the
    // client can demand a fresh read before an edit.
    if (step.images > 0 || !next || does(next, 'edit', file)) verdicts.set(index, 'used');
    else if (texts.has(step.text)) verdicts.set(index, 'repeat');
    else if (isInstructionFile(path) || showsUp(step.text, path, index, said)) verdicts.set(index, 'used');
    else verdicts.set(index, isNamed(path, index) ? 'used' : 'unused');
    held.set(file, texts.add(step.text));
  }
  return verdicts;
}
