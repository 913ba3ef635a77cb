import { relative, resolve, sep } from 'node:path';
import { groupBy } from '../../base/collections.ts';
import { UserError } from '../../base/errors.ts';
import { estimateTokens } from '../../pricing/tokens.ts';
import { listProject, type Project } from '../../repository/files.ts';
import { refreshIndex } from '../../repository/index/refresh.ts';
import { type FileKind, isCode, kindOf } from '../../repository/source/kind.ts';
import { type Definition, outline } from '../../repository/source/outline.ts';
import { readSource } from '../../repository/source/read.ts';
import { createScanner } from '../../repository/source/terms.ts';
import { type Part, rankParts, type Size, type SizedFile, sizeOf } from './tree.ts';

export interface MapEntry extends Part {
  symbols: string[];
}

export interface Anatomy {
  root: string;
  /** The part of the project that is mapped: empty, or ending in `/`. */
  folder: string;
  /** `skipped` counts binary, generated, huge and empty files, which are in no other figure. */
  totals: Size & { skipped: number };
  kinds: (Size & { kind: FileKind })[];
  /** Sorted by path. */
  entries: MapEntry[];
  /** Files that the map counts only as part of a folder. */
  omitted: number;
  heaviest: SizedFile[];
}

export interface AnatomyRequest {
  cwd: string;
  /** Relative to `cwd`, or to the root. */
  folder?: string;
  model?: string;
  /** Says whether a map of this size is small enough. */
  fits(anatomy: Anatomy): boolean;
  progress(message: string): void;
}

const MAX_SYMBOLS = 3;
const MAX_HEAVIEST = 5;

function resolveFolder({ root, files }: Project, cwd: string, typed: string): string {
  const folder = [cwd, root]
    .map((from) => relative(root, resolve(from, typed)).split(sep).join('/'))
    .map((path) => path && `${path}/`)
    .find((prefix) => files.some(({ path }) => path.startsWith(prefix)));
  if (folder === undefined) throw new UserError(`"${typed}" is not a folder with files in ${root}.`);
  return folder;
}

/** The longest public definitions. A file that is one class or module is told by its members. */
function mainSymbols(root: string, path: string): string[] {
  const all = isCode(path) ? outline(path, readSource(root, path)?.split('\n') ?? []) : [];
  const membersOf = (parent?: Definition): Definition[] => all.filter((one) => one.parent === parent);
  let level = membersOf();
  let wrapper: Definition[] = [];
  while (level.length === 1) [wrapper, level] = [level, membersOf(level[0])];
  const names = [...wrapper, ...level.sort((a, b) => b.last - b.first - (a.last - a.first))].map(
    ({ name }) => name,
  );
  return [...new Set(names)]
    .filter((name) => !/^(?:_|tests?$|constructor$)/.test(name))
    .slice(0, MAX_SYMBOLS);
}

/** The largest count up to `most` that passes, or zero. It works upwards, as a large count is costly to try. */
function largestPassing(most: number, passes: (count: number) => boolean): number {
  let [good, bad] = [0, 1];
  while (bad <= most && passes(bad)) [good, bad] = [bad, bad * 2];
  for (bad = Math.min(bad, most + 1); bad - good > 1; ) {
    const middle = (good + bad) >> 1;
    if (passes(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** The fullest map of the project that fits. */
export async function buildAnatomy({
  cwd,
  folder: typed,
  model,
  fits,
  progress,
}: AnatomyRequest): Promise<Anatomy> {
  const project = await listProject(cwd);
  const { root } = project;
  const folder = typed === undefined ? '' : resolveFolder(project, cwd, typed);
  const inFolder = (path: string): boolean => path.startsWith(folder);
  const summaries = await refreshIndex(project, inFolder, createScanner(), progress);
  const files = [...summaries].map(([path, { lines, chars }]) => ({
    path,
    kind: kindOf(path),
    lines,
    tokens: estimateTokens(chars, model),
  }));
  const totals = {
    ...sizeOf(files),
    skipped: project.files.filter(({ path }) => inFolder(path)).length - files.length,
  };
  const kinds = [...groupBy(files, ({ kind }) => kind)]
    .map(([kind, group]) => ({ kind, ...sizeOf(group) }))
    .sort((a, b) => b.tokens - a.tokens);
  const heaviest = files.toSorted((a, b) => b.tokens - a.tokens).slice(0, MAX_HEAVIEST);

  const parts = rankParts(files, folder);
  const described: MapEntry[] = [];
  const mapOf = (count: number): Anatomy => {
    for (const part of parts.slice(described.length, count)) {
      described.push({ ...part, symbols: part.files === 1 ? mainSymbols(root, part.path) : [] });
    }
    const entries = described.slice(0, count).sort((a, b) => (a.path < b.path ? -1 : 1));
    const omitted = files.length - entries.filter((entry) => entry.files === 1).length;
    // A small map spends its room on the tree.
    const heavy = omitted > 0 ? heaviest.slice(0, Math.floor(count / 4)) : heaviest;
    return { root, folder, totals, kinds, entries, omitted, heaviest: heavy };
  };
  return mapOf(largestPassing(parts.length, (count) => fits(mapOf(count))));
}
