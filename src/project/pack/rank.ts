import { posix } from 'node:path';
import { isRunnableTest } from '../source/kind.ts';
import type { Scanner } from '../source/terms.ts';
import { counterpartFinder } from '../source/tests.ts';
import { type Candidate, examine, shortlist } from './candidates.ts';
import type { Query } from './query.ts';
import { ranked } from './signals.ts';
import { type Evidence, type Prospect, survey } from './survey.ts';

export interface Ranking {
  /** Best first. */
  files: Candidate[];
  /** `subject` is the name of the file among `files` that the test is for. */
  tests: (Candidate & { subject?: string })[];
}

/** This many files are read in full. */
const MIN_SHORTLIST = 60;
const TEST_SHORTLIST = 8;
const FILES_WITH_TESTS = 3;
const MAX_TESTS = 3;
/** A test that belongs to none of the best files must match nearly as well as the best test does. */
const MIN_TEST_SHARE = 0.8;

/** A test goes among the files only when the task's first line names it. */
const isSetApart = ({ kind, signals }: Prospect): boolean => kind === 'test' && signals.namedInTitle < 1;

export function rankFiles(query: Query, evidence: Evidence, scan: Scanner, wanted: number): Ranking {
  const { prospects, search } = survey(query, evidence, scan);
  const main = shortlist(
    prospects.filter((one) => !isSetApart(one)),
    Math.max(MIN_SHORTLIST, wanted),
  );
  const files = ranked(examine(main, evidence, search));

  const allTests = prospects.filter(
    (one) => isSetApart(one) && (isRunnableTest(one.file.path) || one.mention),
  );
  const testsOf = counterpartFinder(allTests.map(({ file }) => file.path));
  const subjects = new Map(
    files
      .slice(0, FILES_WITH_TESTS)
      .filter(({ kind }) => kind === 'source')
      .flatMap(({ file }) =>
        testsOf(file.path)
          .slice(0, MAX_TESTS)
          .map((test) => [test, posix.basename(file.path)] as const),
      ),
  );
  const likely = new Set([
    ...allTests.filter(({ file }) => subjects.has(file.path)),
    ...shortlist(allTests, TEST_SHORTLIST),
  ]);
  const read = ranked(examine([...likely], evidence, search));
  const best = Math.max(...read.map(({ inspection }) => inspection.score));
  const tests = new Set([
    ...read.filter(({ signals }) => signals.named === 1),
    ...[...subjects.keys()].flatMap((path) => read.filter(({ file }) => file.path === path)),
    ...read.filter(({ inspection }) => inspection.score >= best * MIN_TEST_SHARE),
  ]);
  return {
    files,
    tests: [...tests].slice(0, MAX_TESTS).map((test) => ({ ...test, subject: subjects.get(test.file.path) })),
  };
}
