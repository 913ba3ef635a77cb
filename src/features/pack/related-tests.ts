import { findCompanions } from '../../repository/git/companions.ts';
import { shortName, testFinder } from '../../repository/source/tests.ts';
import { type Candidate, examine, shortlist } from './candidates.ts';
import type { Evidence } from './evidence.ts';
import type { Search } from './inspect.ts';
import { ranked } from './signals.ts';
import type { Prospect } from './survey.ts';

export interface RelatedTest extends Candidate {
  /** How it is tied to one of the best files, if it is. */
  tie?: string;
}

const LEADING_FILES = 3;
const MAX_TESTS = 3;
/** Tests with no such tie are searched, the likeliest first, until this much has been read. */
const SEARCH_BYTES = 200_000;
/** And their score must reach these shares of the best test's and of the best file's. */
const MIN_SHARE = { test: 0.8, file: 0.5 };

/** By test, its tie to a leading file: a name that matches, or else commits in common. */
function findTies(
  files: Candidate[],
  tests: Prospect[],
  { files: known, history }: Evidence,
): Map<string, string> {
  const paths = new Set(tests.map(({ path }) => path));
  const namedAfter = testFinder(
    [...paths],
    known.flatMap(({ kind, path }) => (kind === 'source' ? path : [])),
  );
  const ties = new Map<string, string>();
  for (const { path } of files.slice(0, LEADING_FILES).filter(({ kind }) => kind === 'source')) {
    const namesakes = namedAfter(path).slice(0, MAX_TESTS);
    const companion = findCompanions(new Set([path]), history).find((one) => paths.has(one.path))?.path;
    for (const test of namesakes) if (!ties.has(test)) ties.set(test, `tests ${shortName(path)}`);
    if (companion && !ties.has(companion)) ties.set(companion, `changes with ${shortName(path)}`);
  }
  return ties;
}

export function relatedTests(
  files: Candidate[],
  tests: Prospect[],
  evidence: Evidence,
  search: Search,
): RelatedTest[] {
  const ties = findTies(files, tests, evidence);
  let room = SEARCH_BYTES;
  const searched = shortlist(tests, tests.length).filter(({ bytes }) => {
    const open = room > 0;
    room -= bytes;
    return open;
  });
  const tied = tests.filter(({ path }) => ties.has(path));
  const read = ranked(
    examine([...tied, ...searched.filter(({ path }) => !ties.has(path))], evidence, search),
  );
  const bestTest = read.reduce((most, { inspection }) => Math.max(most, inspection.score), 0);
  const bar = Math.max(bestTest * MIN_SHARE.test, (files[0]?.inspection.score ?? 0) * MIN_SHARE.file);
  const chosen = new Set([
    ...read.filter(({ signals }) => signals.named === 1),
    ...[...ties.keys()].flatMap((tie) => read.filter(({ path }) => path === tie)),
    ...read.filter(({ inspection: { score } }) => score > 0 && score >= bar),
  ]);
  return [...chosen].slice(0, MAX_TESTS).map((test) => ({ ...test, tie: ties.get(test.path) }));
}
