import { posix } from 'node:path';
import { groupBy } from '../../base/collections.ts';

export interface Mention {
  /** 1 where the words can mean only this file, and a share of 1 where they fit several. */
  certainty: number;
  inTitle: boolean;
  /** Given by a traceback, or as in `file.ts:12`. */
  line?: number;
}

interface Match {
  path: string;
  /** Where the file's name ends in the task. */
  end: number;
  /** How many parts of the path agree, counted from the right. */
  depth: number;
}

/** A deep recursion names one file thousands of times, and thousands of files may share the name. */
const MAX_PLACES = 30;
const NAME_CHARS = String.raw`[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\d_.-]`;
const NAME_RUN = new RegExp(`${NAME_CHARS}+`, 'gu');
const IN_NAME = new RegExp(NAME_CHARS, 'u');
const WELL_KNOWN = /(?<![\w/.-])(?:readme|changelog|makefile|dockerfile)(?![\w/-]|\.\w)/gi;
const LINE_NUMBER = /^(?:", line |:|#L|\(| on line )(\d{1,7})/;

const startsName = (text: string, at: number): boolean => !IN_NAME.test(text[at - 1] ?? ' ');

/** Zero where the task gives the name another folder, as a traceback through some other package does. */
function agreeingParts(task: string, end: number, path: string): number {
  const parts = path.split('/');
  for (let depth = parts.length; depth > 0; depth--) {
    const tail = parts.slice(-depth).join('/');
    const start = end - tail.length;
    if (start < 0 || !task.startsWith(tail, start) || !startsName(task, start)) continue;
    const contradicted =
      depth === 1 && parts.length > 1 && /\w\/$/.test(task.slice(Math.max(0, start - 2), start));
    return contradicted ? 0 : depth;
  }
  return 0;
}

/** "The readme" is the one at the top, however either is spelled. */
function wellKnownMatches(task: string, paths: string[]): Match[] {
  const atTop = paths.filter((path) => !path.includes('/'));
  return [...task.matchAll(WELL_KNOWN)].flatMap(({ 0: word, index }) =>
    atTop
      .filter((path) => path.toLowerCase().replace(/\.(?:md|rst|txt)$/, '') === word.toLowerCase())
      .map((path) => ({ path, end: index + word.length, depth: 1 })),
  );
}

function matchesOf(task: string, paths: string[]): Match[] {
  const runs = groupBy(task.matchAll(NAME_RUN), ([run]) => run.replace(/\.+$/, ''));
  return paths.flatMap((path) => {
    const name = posix.basename(path).normalize();
    if (!task.includes(name)) return [];
    const run = name.match(NAME_RUN)?.at(-1) ?? '';
    // A bare lower-case name, such as `build`, is more likely just a word.
    const places = /[.A-Z]/.test(name) ? (runs.get(run)?.slice(-MAX_PLACES) ?? []) : [];
    return places.map(({ index }) => {
      const end = index + run.length;
      return { path, end, depth: agreeingParts(task, end, path.normalize()) };
    });
  });
}

/** The files that a task names by path, in prose, links or tracebacks. */
export function findMentions(text: string, paths: string[]): Map<string, Mention> {
  const task = text.normalize().replaceAll('\\', '/');
  const titleEnd = `${task}\n`.indexOf('\n');
  const mentions = new Map<string, Mention>();
  const matches = [...matchesOf(task, paths), ...wellKnownMatches(task, paths)].filter(
    ({ depth }) => depth > 0,
  );
  for (const [end, rivals] of [...groupBy(matches, (match) => match.end)].sort(([a], [b]) => a - b)) {
    const deepest = rivals.reduce((most, { depth }) => Math.max(most, depth), 0);
    const tied = [...new Set(rivals.filter(({ depth }) => depth === deepest).map(({ path }) => path))];
    const exact = tied.filter((path) => path.split('/').length === deepest);
    const best = exact.length > 0 ? exact : tied;
    const line = Number(LINE_NUMBER.exec(task.slice(end, end + 20))?.[1]) || undefined;
    // Python prints the innermost call last; other languages print it first.
    const innermostLast = task[end] === '"';
    for (const path of best) {
      const earlier = mentions.get(path);
      mentions.set(path, {
        certainty: Math.max(1 / best.length, earlier?.certainty ?? 0),
        inTitle: earlier?.inTitle || end <= titleEnd,
        line: innermostLast ? (line ?? earlier?.line) : (earlier?.line ?? line),
      });
    }
  }
  return mentions;
}
