import type { Scanner } from '../../repository/source/terms.ts';
import { type Candidate, examine, shortlist } from './candidates.ts';
import type { Evidence } from './evidence.ts';
import type { Query } from './query.ts';
import { type RelatedTest, relatedTests } from './related-tests.ts';
import { ranked } from './signals.ts';
import { type Prospect, survey } from './survey.ts';

/** This many files are read in full. */
const MIN_SHORTLIST = 40;

/** A test goes among the files only when the task's first line names it. */
const isSetApart = ({ kind, signals }: Prospect): boolean => kind === 'test' && signals.namedInTitle < 1;

/** A file that the index offered only because two terms share a hash has none of these. */
const isBorneOut = ({ signals }: Candidate): boolean =>
  signals.definition + signals.path + signals.named + signals.history + signals.uncommitted > 0;

/** At least `wanted` files, where that many match, and a few tests; both best first. */
export function rankFiles(
  query: Query,
  evidence: Evidence,
  scan: Scanner,
  wanted: number,
): { files: Candidate[]; tests: RelatedTest[] } {
  const { prospects, search } = survey(query, evidence, scan);
  const likely = shortlist(
    prospects.filter((one) => !isSetApart(one)),
    Math.max(MIN_SHORTLIST, wanted),
  );
  const files = ranked(examine(likely, evidence, search).filter(isBorneOut));
  return { files, tests: relatedTests(files, prospects.filter(isSetApart), evidence, search) };
}
