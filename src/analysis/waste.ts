import type { Step, Thread } from '../logs/thread.ts';
import { toolTarget } from '../logs/tool-target.ts';

export type Verdict = 'used' | 'unused' | 'repeat';

/** The first and the last step at which the model wrote a term. */
type Said = Map<string, { first: number; last: number }>;

const TERM = /[\p{L}\p{N}_]{4,80}/gu;
/** Names from code and long numbers are seldom written by chance; ordinary words often are. */
const DISTINCTIVE = /[a-z][A-Z]|[^_]_[^_]|\p{L}\d|^\d{6}/u;
const MIN_WORD_LENGTH = 7;
const WEIGHT = { newName: 1, knownName: 0.25, newWord: 0.2 };
/** The client's own notes in a result say nothing about the file. */
const REMINDER = '<system-reminder>';

const termsOf = (text: string): Set<string> => new Set(text.match(TERM));

function wordsOf(step: Step): string {
  if (step.kind !== 'response') return '';
  const values = step.calls.flatMap(({ input }) => Object.values(input));
  const inputs = values.map((value) => (typeof value === 'string' ? value : JSON.stringify(value)));
  return [step.text, step.thinking, ...inputs].join('\n');
}

function saidIn({ steps }: Thread): Said {
  const said: Said = new Map();
  for (const [index, step] of steps.entries()) {
    for (const term of termsOf(wordsOf(step)))
      said.set(term, { first: said.get(term)?.first ?? index, last: index });
  }
  return said;
}

function showsUp(text: string, path: string, step: number, said: Said): boolean {
  const named = termsOf(path);
  let evidence = 0;
  for (const term of termsOf(text.split(REMINDER)[0] ?? '')) {
    const seen = said.get(term);
    if (!seen || seen.last < step || named.has(term)) continue;
    if (DISTINCTIVE.test(term)) evidence += seen.first > step ? WEIGHT.newName : WEIGHT.knownName;
    else if (seen.first > step && term.length >= MIN_WORD_LENGTH) evidence += WEIGHT.newWord;
    if (evidence >= 1) return true;
  }
  return false;
}

/** An answer that names the file rests on it. A message that goes on to call tools may only be announcing them. */
function isCited(path: string, later: Step[]): boolean {
  const name = path.split(/[\\/]/).at(-1) ?? path;
  return (
    name.includes('.') &&
    later.some((step) => step.kind === 'response' && step.calls.length === 0 && step.text.includes(name))
  );
}

/** A verdict on each successful read, by the place of its result. Edits are the caller's to weigh. */
export function judgeReads(thread: Thread): Map<number, Verdict> {
  const said = saidIn(thread);
  const lastResponse = thread.steps.findLastIndex(({ kind }) => kind === 'response');
  const verdicts = new Map<number, Verdict>();
  const held = new Map<string, Set<string>>();
  let cwd = thread.project;
  for (const [index, step] of thread.steps.entries()) {
    if (step.kind === 'compaction') held.clear();
    if (step.kind === 'response') cwd = step.request.project || cwd;
    if (step.kind !== 'result' || !step.call || step.isError) continue;
    const { action, path } = toolTarget(step.call.name, step.call.input, cwd);
    if (path && action === 'edit') held.delete(path);
    if (!path || action !== 'read') continue;
    const texts = held.get(path) ?? new Set<string>();
    // An image leaves no words to look for, and a read that nothing has followed has had no chance.
    if (step.images > 0 || index > lastResponse) verdicts.set(index, 'used');
    else if (texts.has(step.text)) verdicts.set(index, 'repeat');
    else if (showsUp(step.text, path, index, said)) verdicts.set(index, 'used');
    else verdicts.set(index, isCited(path, thread.steps.slice(index)) ? 'used' : 'unused');
    held.set(path, texts.add(step.text));
  }
  return verdicts;
}
