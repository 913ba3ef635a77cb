import type { Commit } from './history.ts';

/** A file that usually changes when `partner` does: in `together` of the partner's `commits`. */
export interface Companion {
  path: string;
  partner: string;
  together: number;
  commits: number;
}

const MIN_TOGETHER = 2;
const MIN_SHARE = 0.25;

/** The surest first, each with the partner that it follows most closely. */
export function findCompanions(changed: Set<string>, history: Commit[]): Companion[] {
  const partners = new Map<string, { commits: number; others: Map<string, number> }>();
  for (const { paths } of history) {
    for (const partner of paths.filter((path) => changed.has(path))) {
      const tally = partners.get(partner) ?? { commits: 0, others: new Map<string, number>() };
      partners.set(partner, tally);
      tally.commits++;
      for (const path of paths)
        if (!changed.has(path)) tally.others.set(path, (tally.others.get(path) ?? 0) + 1);
    }
  }
  // The added commits make 9 of 10 surer than 2 of 2.
  const sureness = ({ together, commits }: Companion): number => together / (commits + 2);
  const seen = new Set<string>();
  return [...partners]
    .flatMap(([partner, { commits, others }]) =>
      [...others].map(([path, together]) => ({ path, partner, together, commits })),
    )
    .filter(({ together, commits }) => together >= MIN_TOGETHER && together / commits >= MIN_SHARE)
    .sort((a, b) => sureness(b) - sureness(a))
    .filter(({ path }) => !seen.has(path) && seen.add(path));
}
