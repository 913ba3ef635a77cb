import { readerOf } from '../logs/agents.ts';
import type { RequestRecord } from '../logs/record.ts';
import type { Pricer } from '../pricing/pricer.ts';
import { type Totals, totalsOf } from '../pricing/totals.ts';
import type { Calendar } from './calendar.ts';
import { CALL_GROUPINGS, type CallGrouping, type CallRow } from './call-rows.ts';
import { findSession, type RequestRow, sessionDetail, type Turn } from './session-detail.ts';
import { type RequestGrouping, sumOfRows, type UsageRow, usageRows } from './usage-rows.ts';

export type Grouping = RequestGrouping | CallGrouping;

/** Oldest first. */
export interface Requests {
  requests: RequestRecord[];
  estimated: RequestRecord[];
}

export type Breakdown =
  | { by: RequestGrouping; rows: UsageRow[] }
  | { by: CallGrouping; rows: CallRow[] }
  | { by: 'request'; rows: RequestRow[]; turns: Turn[] };

export type UsageReport = Breakdown & {
  /** Of measured requests only. */
  totals: Totals;
  unpricedModels: string[];
  estimated: { totals: Totals; by: RequestGrouping; rows: UsageRow[]; notes: string[] };
};

interface Basis extends Requests {
  allTime: RequestRecord[];
  calendar: Calendar;
  pricer: Pricer;
}

export function isByCall(by: string): by is CallGrouping {
  return CALL_GROUPINGS.some((name) => name === by);
}

const inOrder = ({ requests, estimated }: Requests): RequestRecord[] =>
  [...requests, ...estimated].sort((a, b) => a.at - b.at);

export function oneSession(all: Requests, typed: string): Requests & { sessionId: string } {
  const sessionId = findSession(inOrder(all), typed);
  const isOwn = (request: RequestRecord): boolean => request.sessionId === sessionId;
  return { sessionId, requests: all.requests.filter(isOwn), estimated: all.estimated.filter(isOwn) };
}

function breakdownOf(by: Breakdown['by'], basis: Basis, callRows: CallRow[]): Breakdown {
  if (by === 'request') return { by, ...sessionDetail(inOrder(basis), basis.pricer) };
  if (isByCall(by)) return { by, rows: callRows };
  return { by, rows: usageRows(basis.requests, by, basis) };
}

/** `callRows` are the rows for a grouping by call, which the analysis reads from the logs. */
export function usageReport(by: Breakdown['by'], basis: Basis, callRows: CallRow[] = []): UsageReport {
  const { requests, estimated, calendar, pricer } = basis;
  const breakdown = breakdownOf(by, basis, callRows);
  const hasTotals = by !== 'request' && !isByCall(by);
  const totals = hasTotals ? sumOfRows(breakdown.rows as UsageRow[]) : totalsOf(requests, pricer);
  const estimatedBy = hasTotals ? by : 'agent';
  return {
    totals,
    unpricedModels: totals.unpricedModels,
    ...breakdown,
    estimated: {
      totals: totalsOf(estimated, pricer),
      by: estimatedBy,
      rows: usageRows(estimated, estimatedBy, { calendar, pricer }),
      notes: [...new Set(estimated.map(({ agent }) => agent))].flatMap(
        (agent) => readerOf(agent)?.estimateNote ?? [],
      ),
    },
  };
}
