import { sumBy } from '../../base/collections.ts';
import { type Finding, type Standing, standingOf } from '../audit/index.ts';

/** A part of the bill that could have been avoided at no cost in quality. An estimate. */
export interface Avoidable {
  /** A finding of the audit, or `unused-files`. */
  id: string;
  title: string;
  usd: number;
  standing: Standing;
}

export const UNUSED_FILES = 'unused-files';

/** The audit's findings, and the files with no sign of use in what those leave of the bill. The largest first. */
export function avoidableParts(
  findings: Omit<Finding, 'monthlyUsd'>[],
  unusedUsd: number,
  costUsd: number,
): Avoidable[] {
  const found = findings.map(({ id, title, periodUsd, ...rest }) => ({
    id,
    title,
    usd: periodUsd,
    standing: standingOf(rest),
  }));
  const left = 1 - sumBy(found, ({ usd }) => usd) / costUsd;
  const unused: Avoidable = {
    id: UNUSED_FILES,
    title: 'Files read with no sign of use',
    usd: unusedUsd * left,
    standing: 'to-do',
  };
  return [...found, unused].filter(({ usd }) => usd > 0).sort((a, b) => b.usd - a.usd);
}

/** From 100 down to 0. The square spreads the usual shares, up to two fifths, over all the grades. */
export function scoreOf(avoidableShare: number): number {
  return Math.round(100 * (1 - Math.min(1, avoidableShare)) ** 2);
}
