import { posix } from 'node:path';
import { groupBy } from '../../base/collections.ts';
import { isCode } from './kind.ts';

/** A file with one of these names goes by the name of its folder. */
const FOLDER_MODULE = /^(?:index|__init__|mod|lib|main|tests?)$/;
const TEST_AFFIX = /^(?:unit)?tests?_|^Test(?=[A-Z])|[_-](?:tests?|spec)$|(?<=[a-z\d])(?:Tests?|Spec|IT)$/;
const LAYOUT_FOLDER = /^(?:src|lib|main|tests?|__tests__|specs?|testing|unit)$/;

const foldersOf = (path: string): string[] =>
  path
    .split('/')
    .slice(0, -1)
    .filter((folder) => !LAYOUT_FOLDER.test(folder));

const ownName = (path: string): string =>
  (posix.basename(path).match(/^\.?[^.]*/)?.[0] ?? '').replace(TEST_AFFIX, '');

/** The name that a file goes by: `cookie` for `cookie.ts`, `cookie/index.ts` and `test_cookie.py`. */
function moduleName(path: string): string {
  const name = ownName(path);
  return (FOLDER_MODULE.test(name) && foldersOf(path).at(-1)) || name;
}

/** Enough of a path to tell the file by: `cookie.ts`, or `cookie/index.ts`. */
export function shortName(path: string): string {
  return path
    .split('/')
    .slice(FOLDER_MODULE.test(ownName(path)) ? -2 : -1)
    .join('/');
}

const keyOf = (path: string): string => moduleName(path).toLowerCase().replace(/[_-]/g, '');

function closeness(a: string, b: string): number {
  const [left, right] = [foldersOf(a), foldersOf(b)];
  const shared = left.filter((folder) => right.includes(folder)).length;
  // `cookie/cookie.ts` is a closer match than `cookie/index.ts`.
  const sameName = ownName(a) === ownName(b) ? 0.01 : 0;
  return (2 * shared + 1) / (left.length + right.length + 1) + sameName;
}

/** Pairs files by name: gives, for a source file, its tests among `paths`, or for a test its subject. */
export function counterpartFinder(paths: string[]): (path: string) => string[] {
  const byName = groupBy(paths.filter(isCode), keyOf);
  return (path) => {
    const namesakes = byName.get(keyOf(path)) ?? [];
    const scores = namesakes.map((other) => closeness(path, other));
    const best = scores.reduce((most, score) => Math.max(most, score), 0);
    return namesakes.filter((_, index) => scores[index] === best);
  };
}

/** Gives a source file's tests: those of its name, unless another source file of that name is closer to them. */
export function testFinder(tests: string[], sources: string[]): (source: string) => string[] {
  const [testsOf, subjectsOf] = [counterpartFinder(tests), counterpartFinder(sources)];
  return (source) => testsOf(source).filter((test) => subjectsOf(test).includes(source));
}
