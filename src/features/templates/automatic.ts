import { posix } from 'node:path';
import { pathWithin } from '../../repository/ignore/contextignore.ts';
import type { Template } from './store.ts';

const MIN_SESSIONS = 5;

const shared = (a: string[], b: string[]): string[] => a.filter((path) => b.includes(path));

/** Sets of files that five sessions or more all edited, the largest first. One file counts only if it was edited alone. */
function recurringSets(editSets: string[][]): string[][] {
  const common = editSets.flatMap((set, index) =>
    editSets.slice(index + 1).map((other) => shared(set, other)),
  );
  const candidates = new Map(common.filter((set) => set.length > 0).map((set) => [set.join('\0'), set]));
  const covers = (edited: string[], set: string[]): boolean =>
    shared(set, edited).length === set.length && (set.length > 1 || edited.length === 1);
  return [...candidates.values()]
    .filter((set) => editSets.filter((edited) => covers(edited, set)).length >= MIN_SESSIONS)
    .sort((a, b) => b.length - a.length);
}

function freeName(firstPath: string, taken: Template[]): string {
  const stem = posix
    .parse(firstPath)
    .name.toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-');
  const base = `auto-${stem.slice(0, 40)}`.replace(/-+/g, '-');
  for (let serial = 1; ; serial++) {
    const name = serial === 1 ? base : `${base}-${serial}`;
    if (!taken.some((template) => template.name === name)) return name;
  }
}

/** The templates that the sessions' edits call for, and that no known one, deleted or not, mostly covers. */
export function newAutomaticTemplates(root: string, editSets: string[][], known: Template[]): Template[] {
  const all = [...known];
  const inProject = editSets.map((set) => set.flatMap((path) => pathWithin(root, path) ?? []).sort());
  for (const set of recurringSets(inProject)) {
    if (all.some(({ patterns }) => shared(set, patterns).length > set.length / 2)) continue;
    all.push({ name: freeName(set[0] ?? '', all), patterns: set, automatic: true });
  }
  return all.slice(known.length);
}
