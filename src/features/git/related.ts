import { findCompanions } from '../../repository/git/companions.ts';
import type { Commit } from '../../repository/git/history.ts';
import { type FileKind, isRunnableTest, kindOf } from '../../repository/source/kind.ts';
import { isSkippedPath } from '../../repository/source/read.ts';
import { counterpartFinder, shortName, testFinder } from '../../repository/source/tests.ts';
import { configFinder } from './build-files.ts';

interface Offer {
  path: string;
  reason: string;
}

export interface RelatedFile extends Offer {
  tokens: number;
}

export interface Related {
  tests: RelatedFile[];
  configs: RelatedFile[];
  companions: RelatedFile[];
}

export interface Surroundings {
  paths: string[];
  history: Commit[];
  /** Null for a file that cannot be offered. */
  tokensOf(path: string): number | null;
}

const LIMITS = { tests: 10, configs: 5, companions: 5 };

/** A changelog or a test changes along with everything, so neither is followed once source has changed. */
function companionOffers(changed: string[], history: Commit[]): Offer[] {
  const hasSource = changed.some((path) => kindOf(path) === 'source');
  const partners = changed.filter((path) => !hasSource || !['docs', 'test'].includes(kindOf(path)));
  return findCompanions(new Set(partners), history).map(({ path, partner, together, commits }) => ({
    path,
    reason: `in ${together} of ${commits} commits to ${shortName(partner)}`,
  }));
}

/** The files that go with the changed ones. None is listed twice. */
export function relatedFiles(changed: string[], { paths, history, tokensOf }: Surroundings): Related {
  const shown = new Set(changed);
  const take = (limit: number, offers: Offer[]): RelatedFile[] => {
    const taken: RelatedFile[] = [];
    for (const offer of offers) {
      const tokens = taken.length < limit && !shown.has(offer.path) ? tokensOf(offer.path) : null;
      if (tokens === null) continue;
      shown.add(offer.path);
      taken.push({ ...offer, tokens });
    }
    return taken;
  };
  const offersFor = (kind: FileKind, verb: string, find: (path: string) => string[]): Offer[] =>
    changed
      .filter((path) => kindOf(path) === kind)
      .flatMap((own) => find(own).map((path) => ({ path, reason: `${verb} ${shortName(own)}` })));
  const readable = paths.filter((path) => !isSkippedPath(path));
  const sources = readable.filter((path) => kindOf(path) === 'source');
  const tests = readable.filter((path) => kindOf(path) === 'test' && isRunnableTest(path));
  return {
    tests: take(LIMITS.tests, offersFor('source', 'tests', testFinder(tests, sources))),
    configs: take(LIMITS.configs, offersFor('source', 'builds', configFinder(readable))),
    companions: take(LIMITS.companions, [
      ...offersFor('test', 'tested by', counterpartFinder(sources)),
      ...companionOffers(changed, history),
    ]),
  };
}
