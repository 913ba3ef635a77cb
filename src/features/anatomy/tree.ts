import { groupBy, sumBy } from '../../base/collections.ts';
import type { FileKind } from '../../repository/source/kind.ts';

export interface Size {
  files: number;
  lines: number;
  tokens: number;
}

export interface SizedFile {
  path: string;
  kind: FileKind;
  lines: number;
  tokens: number;
}

/** A file, or a folder with everything below it. A folder's path ends in `/`. */
export interface Part extends Size {
  path: string;
  kind: FileKind;
  /** The folder it is listed under. Folders that hold nothing but one other folder are passed over. */
  parent: string;
}

/** How much of the map a kind of file deserves, beside source code. */
const INTEREST: Record<FileKind, number> = {
  source: 1,
  config: 0.2,
  docs: 0.1,
  other: 0.05,
  example: 0.02,
  test: 0.02,
};

/** A folder's line is shorter than a file's, and says more. */
const FOLDER_BONUS = 2;

export function sizeOf(files: SizedFile[]): Size {
  return {
    files: files.length,
    lines: sumBy(files, ({ lines }) => lines),
    tokens: sumBy(files, ({ tokens }) => tokens),
  };
}

function sharedFolder(files: SizedFile[]): string {
  const [first, last] = [files[0]?.path ?? '', files.at(-1)?.path ?? ''];
  let same = 0;
  while (same < first.length && first[same] === last[same]) same++;
  return first.slice(0, first.slice(0, same).lastIndexOf('/') + 1);
}

/** Source code outvotes the tests and notes that lie beside it. */
function mainKind(files: SizedFile[]): FileKind {
  const votes = ([kind, group]: [FileKind, SizedFile[]]): number =>
    group.length * (kind === 'source' ? 3 : 1);
  return [...groupBy(files, ({ kind }) => kind)].sort((a, b) => votes(b) - votes(a))[0]?.[0] ?? 'other';
}

/**
 * The folders and files below `top`, the most telling first: the top folders, then by the amount of source code.
 * A folder comes before all that is in it, so any first part of the list is a tree. `files` are sorted by path.
 */
export function rankParts(files: SizedFile[], top: string): Part[] {
  const ranked: { part: Part; weight: number }[] = [];
  const visit = (parent: string, below: SizedFile[]): void => {
    const childOf = ({ path }: SizedFile): string =>
      path.slice(0, path.indexOf('/', parent.length) + 1) || path;
    for (const group of groupBy(below, childOf).values()) {
      const isFolder = group.length > 1;
      const path = isFolder ? sharedFolder(group) : (group[0]?.path ?? '');
      // The root of the size, so that one huge file does not outweigh a folder of small ones.
      const interest = sumBy(group, ({ kind, tokens }) => INTEREST[kind] * Math.sqrt(tokens));
      const first = isFolder && parent === top && !path.startsWith('.', top.length);
      ranked.push({
        part: { path, parent, kind: mainKind(group), ...sizeOf(group) },
        weight: interest * (isFolder ? FOLDER_BONUS : 1) + (first ? 1e12 : 0),
      });
      if (isFolder) visit(path, group);
    }
  };
  visit(top, files);
  return ranked.sort((a, b) => b.weight - a.weight).map(({ part }) => part);
}
