import { type Reading, WINDOW_MS, type WindowName } from './reading.ts';

export type Point = [at: number, percent: number];

/** The readings of one window, from its start to its reset. */
export interface Series {
  window: WindowName;
  resetsAt: number;
  /** Oldest first, and never empty. */
  points: Point[];
  /** The user has been told that it will run out. */
  noticed?: boolean;
}

/** Two for each whole point, and some to spare. */
const MAX_POINTS = 256;
const MIN_FALL = 10;

/**
 * Use only grows within a window, and sessions report out of order, so a lower reading is usually an old one.
 * A deep fall is real: the plan was changed, or the service cleared the count.
 */
const isFall = (from: number, to: number): boolean => from - to >= MIN_FALL && to <= from / 2;

/** Sorts points, and keeps the first and the last at each whole percentage. */
export function tidied(points: Point[]): Point[] {
  const kept: Point[] = [];
  for (const [at, given] of points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])) {
    const [lastAt, last = 0] = kept.at(-1) ?? [];
    const percent = isFall(last, given) ? given : Math.max(last, given);
    const isLevel = Math.floor(kept.at(-2)?.[1] ?? -1) === Math.floor(percent);
    if (lastAt === at || (isLevel && Math.floor(last) === Math.floor(percent))) kept.pop();
    kept.push([at, percent]);
  }
  return kept.slice(-MAX_POINTS);
}

export function withReadings(known: Series | undefined, readings: [Reading, ...Reading[]]): Series {
  const { window, resetsAt } = readings.reduce((latest, one) => (one.at >= latest.at ? one : latest));
  const added = readings.map(({ at, percent }): Point => [at, percent]);
  return { window, resetsAt, points: tidied([...(known?.points ?? []), ...added]), noticed: known?.noticed };
}

export const startOf = ({ window, resetsAt }: Series): number => resetsAt - WINDOW_MS[window];

export const latestOf = ({ points }: Series): Point => points.at(-1) ?? [0, 0];

export const peakOf = ({ points }: Series): number => Math.max(...points.map(([, percent]) => percent));

/** The points that lead up to the latest one. Those from before a fall were on another scale. */
export function risingPoints({ points }: Series): Point[] {
  const fall = points.findLastIndex(([, percent], index) => percent < (points[index - 1]?.[1] ?? 0));
  return points.slice(Math.max(0, fall));
}

/** Of one account's windows of one length, the one that was read last, unless it has reset. */
export function currentOf<S extends Series>(all: S[], now: number): S | undefined {
  const latest = all.toSorted((a, b) => latestOf(a)[0] - latestOf(b)[0]).at(-1);
  return latest && latest.resetsAt > now ? latest : undefined;
}
