import { sumBy } from '../../base/collections.ts';
import { findRebuilds } from '../../context/rebuilds.ts';
import type { Calendar } from '../../ledger/calendar.ts';
import { type RequestGrouping, type UsageRow, usageRows } from '../../ledger/usage-rows.ts';
import type { RequestRecord } from '../../logs/record.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import { contextTokens } from '../../pricing/usage.ts';
import type { Weigh } from './weights.ts';

/** Every `percent` is an estimate, in points of the window. Lists put the largest first. */
export interface Attribution {
  projects: { project: string; percent: number }[];
  sessions: { sessionId: string; project: string; percent: number }[];
  models: { model: string; percent: number }[];
  /** These three overlap. */
  subagentsPercent: number;
  longContextsPercent: number;
  /** Only what the rebuilds took beyond a cache read. */
  cacheRebuildsPercent: number;
}

export const LONG_CONTEXT_TOKENS = 150_000;

export interface Basis {
  calendar: Calendar;
  pricer: Pricer;
  weigh: Weigh;
  /** All of the account's requests, oldest first. */
  requests: RequestRecord[];
}

/** A window's first request may rebuild a cache that was lost before the window opened. */
function rebuildsUsd(own: RequestRecord[], { requests, pricer }: Basis): number {
  const [inside, sessions] = [new Set(own), new Set(own.map(({ sessionId }) => sessionId))];
  const rebuilds = findRebuilds(
    requests.filter(({ sessionId }) => sessions.has(sessionId)),
    pricer,
  );
  return sumBy(rebuilds, ({ request, extraUsd = 0 }) => (inside.has(request) ? extraUsd : 0));
}

/** Shares points out over a window's requests, at `rate` points for each unit of their weight. */
export function attribute(own: RequestRecord[], rate: number, basis: Basis): Attribution {
  const { calendar, pricer, weigh } = basis;
  const points = new Map<object, number>(own.map((request) => [request, weigh(request) * rate]));
  // Priced in points, the rows are grouped and named just as in the usage report.
  const inPoints: Pricer = { ...pricer, cost: (request) => points.get(request) };
  const rows = (by: RequestGrouping): UsageRow[] => usageRows(own, by, { calendar, pricer: inPoints });
  const pointsOf = (counts: (request: RequestRecord) => boolean): number =>
    sumBy(own.filter(counts), weigh) * rate;
  return {
    projects: rows('project').map(({ key, costUsd }) => ({ project: key, percent: costUsd })),
    sessions: rows('session').map(({ key, project = '', costUsd }) => ({
      sessionId: key,
      project,
      percent: costUsd,
    })),
    models: rows('model').map(({ key, costUsd }) => ({ model: key, percent: costUsd })),
    subagentsPercent: pointsOf(({ agentId }) => agentId !== undefined),
    longContextsPercent: pointsOf(
      (request) => !request.sideCalls && contextTokens(request) >= LONG_CONTEXT_TOKENS,
    ),
    cacheRebuildsPercent: rebuildsUsd(own, basis) * rate,
  };
}
