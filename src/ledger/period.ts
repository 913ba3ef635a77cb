import { UsageError } from '../base/errors.ts';
import { HOUR } from '../base/time.ts';
import { addDays, type Calendar } from './calendar.ts';

/** From `since` up to, and not including, `until`. An absent end is open. */
export interface Period {
  since?: number;
  until?: number;
}

const SPAN = /^(\d{1,4})\s*([hdw])$/;
const DATE = /^(\d{4})-?(\d\d)-?(\d\d)$/;
const MONTH = /^\d{4}-(0[1-9]|1[0-2])$/;
const TIME = /^(\d{4}-\d\d-\d\d)[t ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(z|[+-]\d\d:?\d\d)?$/;

export function inPeriod(at: number, { since, until }: Period): boolean {
  return (since === undefined || at >= since) && (until === undefined || at < until);
}

/** JavaScript takes 30 February for 2 March. */
function isRealDay(day: string): boolean {
  return !Number.isNaN(Date.parse(day)) && addDays(day, 0) === day;
}

/** Where the stretch of time that `text` names starts and ends. A moment does both at once. */
function boundsOf(text: string, now: number, calendar: Calendar): [number, number] | undefined {
  const days = (first: string, next = addDays(first, 1)): [number, number] => [
    calendar.startOf(first),
    calendar.startOf(next),
  ];
  const moment = (at: number): [number, number] | undefined => (Number.isNaN(at) ? undefined : [at, at]);
  const today = calendar.day(now);
  if (text === 'today') return days(today);
  if (text === 'yesterday') return days(addDays(today, -1));
  if (MONTH.test(text)) return days(`${text}-01`, `${addDays(`${text}-01`, 31).slice(0, 7)}-01`);

  const [, count, unit] = SPAN.exec(text) ?? [];
  if (unit === 'h') return moment(now - Number(count) * HOUR);
  if (Number(count) > 0) return moment(days(addDays(today, 1 - Number(count) * (unit === 'w' ? 7 : 1)))[0]);

  const date = DATE.exec(text)?.slice(1).join('-');
  if (date) return isRealDay(date) ? days(date) : undefined;

  const [, day, time, zone] = TIME.exec(text) ?? [];
  if (!day || !isRealDay(day)) return undefined;
  const stamp = Date.parse(`${day}T${time}${zone?.toUpperCase() ?? 'Z'}`);
  return moment(zone || Number.isNaN(stamp) ? stamp : calendar.fromWallClock(stamp));
}

/** Both ends are inclusive as typed. `7d` is today and the six days before it. */
export function parsePeriod(
  typed: { since?: string; until?: string },
  now: number,
  calendar: Calendar,
): Period {
  const [since, until] = (['since', 'until'] as const).map((name, side) => {
    const text = typed[name];
    if (text === undefined) return undefined;
    const bounds = boundsOf(text.trim().toLowerCase(), now, calendar);
    if (bounds) return bounds[side];
    throw new UsageError(
      `--${name} must be a date (2026-05-21, 2026-05, today) or a span (12h, 7d, 4w), not "${text}".`,
    );
  });
  if (since !== undefined && until !== undefined && since >= until) {
    throw new UsageError(`--since ${typed.since} is not before --until ${typed.until}.`);
  }
  return { since, until };
}
