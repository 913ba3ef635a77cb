import { basename, dirname } from 'node:path';
import { groupBy } from '../../src/base/collections.ts';
import type { ResponseStep, ResultStep, Step, Thread } from '../../src/logs/thread.ts';

// The two sides of the waste benchmark. Nothing here calls the judge or shares its code.

export interface Read {
  thread: Thread;
  at: number;
  path: string;
  result: ResultStep;
}

export const USES = ['edited', 'quoted', 'asked for'] as const;
const MIN_QUOTE_CHARS = 40;

const lastParts = (path: string, count: number) => path.split(/[\\/]/).slice(-count).join('/');
export const repositoryOf = ({ file }: Thread) =>
  /projects[\\/]([^\\/]+)/.exec(file)?.[1] ?? basename(dirname(file));

/** The Reads of text that succeeded, and that the model went on from. */
export function readsOf(thread: Thread): Read[] {
  const last = thread.steps.findLastIndex(({ kind }) => kind === 'response');
  return thread.steps.flatMap((result, at) => {
    if (result.kind !== 'result' || result.call?.name !== 'Read' || at > last) return [];
    const path = result.call.input.file_path;
    const isText = !result.isError && result.images === 0 && /^\s*\d+[\t→]/.test(result.text);
    return isText && typeof path === 'string' ? { thread, at, path, result } : [];
  });
}

function textOf(step: Step): string {
  if (step.kind !== 'response') return 'text' in step ? step.text : '';
  return [step.text, ...step.calls.flatMap(({ input }) => Object.values(input).map(String))].join('\n');
}

/** The ways in which a read was plainly used. */
export function usesOf({ thread: { steps }, at, path, result }: Read): (typeof USES)[number][] {
  const before = steps.slice(0, at);
  const later = steps.slice(at).filter((step) => step.kind === 'response');
  const [seen, written] = [before, later].map((some) => some.map(textOf).join('\n'));
  const lines = result.text.split('\n').map((line) => line.replace(/^\s*\d+[\t→]/, '').trim());
  const holds = {
    edited: later.some(({ calls }) =>
      calls.some(({ name, input }) => /Edit|Write/.test(name) && input.file_path === path),
    ),
    quoted: lines.some(
      (line) =>
        line.length >= MIN_QUOTE_CHARS &&
        /[a-z]/i.test(line) &&
        written.includes(line) &&
        !seen.includes(line),
    ),
    'asked for': before.some(
      (step) => step.kind === 'prompt' && step.origin === 'human' && step.text.includes(lastParts(path, 1)),
    ),
  };
  return USES.filter((use) => holds[use]);
}

function seededRandom(seed: number) {
  let state = seed;
  return <T>(choices: T[]): T => {
    state = (state * 48_271) % 2_147_483_647;
    return choices[state % choices.length];
  };
}

/** A copy of `thread` in which the model also reads `donor`'s file, just before the response at `at`. */
function withDecoy(thread: Thread, at: number, donor: Read): Read {
  const { project } = donor.thread;
  const path = donor.path.startsWith(project)
    ? thread.project + donor.path.slice(project.length)
    : donor.path;
  const call = { id: 'decoy', name: 'Read', input: { file_path: path } };
  const asking = { ...(thread.steps[at] as ResponseStep), text: '', thinking: '', calls: [call] };
  const result = { ...donor.result, callId: call.id, call };
  return {
    thread: { ...thread, steps: thread.steps.toSpliced(at, 0, asking, result) },
    at: at + 1,
    path,
    result,
  };
}

/**
 * Puts Reads from other sessions into each conversation, one at a time and at random places. A decoy is a file whose
 * folder and name neither the model nor a prompt ever wrote there. One from the same repository is the harder case,
 * since it shares names and idioms with the files that the session did use.
 */
export function* decoysIn(threads: Thread[], from: 'same' | 'other', perThread: number): Generator<Read> {
  const pick = seededRandom(20_260_101);
  const files = [...groupBy(threads.flatMap(readsOf), ({ path }) => path).values()].map(([first]) => first);
  for (const thread of threads) {
    const places = thread.steps.flatMap(({ kind }, at) => (kind === 'response' ? at : []));
    const spoken = thread.steps.filter(({ kind }) => kind === 'response' || kind === 'prompt');
    const touched = spoken.map(textOf).join('\n').replaceAll('\\', '/');
    const donors = files.filter(
      (donor) =>
        donor.thread.sessionId !== thread.sessionId &&
        (repositoryOf(donor.thread) === repositoryOf(thread)) === (from === 'same') &&
        !touched.includes(lastParts(donor.path, 2)),
    );
    if (places.length < 10 || donors.length === 0) continue;
    for (let made = 0; made < perThread; made++) yield withDecoy(thread, pick(places), pick(donors));
  }
}
