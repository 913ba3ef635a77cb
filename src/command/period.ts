import { DAY } from '../base/time.ts';
import type { RequestRecord } from '../logs/record.ts';
import type { Pricer } from '../pricing/pricer.ts';
import { totalsOf } from '../pricing/totals.ts';

const MONTH_DAYS = 30;
/** One busy afternoon is not a thirtieth of a month. */
const MIN_DAYS = 7;
/** With fewer requests than this, nothing is advised. */
export const MIN_REQUESTS = 50;

/** The time that some requests cover. */
export interface Span {
  from: string;
  to: string;
  days: number;
}

/** What the default period leaves out. */
export interface Older {
  requests: number;
  sessions: number;
  costUsd: number;
}

export function leftOut(all: RequestRecord[], chosen: RequestRecord[], pricer: Pricer): Older {
  const kept = new Set(chosen);
  const sessionsIn = (some: RequestRecord[]): number => new Set(some.map(({ sessionId }) => sessionId)).size;
  const { requests, costUsd } = totalsOf(
    all.filter((request) => !kept.has(request)),
    pricer,
  );
  return { requests, sessions: sessionsIn(all) - sessionsIn(chosen), costUsd };
}

/** Current habits: the month up to the latest request or, if that is too little to judge, everything. */
export function latestMonth(requests: RequestRecord[], now: number): RequestRecord[] {
  const latest = requests.reduce((most, { at }) => (at <= now ? Math.max(most, at) : most), 0);
  const recent = requests.filter(({ at }) => at > latest - MONTH_DAYS * DAY && at <= latest);
  return recent.length >= MIN_REQUESTS ? recent : requests;
}

/** `requests` is oldest first. Those with no time do not stretch the period. */
export function periodOf(requests: RequestRecord[]): Span | undefined {
  const from = requests.find(({ at }) => at > 0)?.at;
  const to = requests.at(-1)?.at;
  if (!from || !to) return undefined;
  const days = Math.max(MIN_DAYS, Math.ceil((to - from) / DAY));
  return { from: new Date(from).toISOString(), to: new Date(to).toISOString(), days };
}

export function perMonth(usd: number, period: Span | undefined): number {
  return (usd * MONTH_DAYS) / (period?.days ?? MONTH_DAYS);
}
