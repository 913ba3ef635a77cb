import { sumBy } from '../../base/collections.ts';
import { DAY, HOUR, MINUTE } from '../../base/time.ts';
import { addDays, type Calendar } from '../../ledger/calendar.ts';
import { WEEKDAYS, WORK_HOURS } from './settings.ts';

export type Span = [start: number, end: number];

export interface Pace {
  /** What will have been used at the reset, at the rate so far. */
  projectedPercent: number;
  /** Set if the quota will not last. */
  runsOutAt?: number;
}

/** Earlier in a window, one prompt would swing the projection wildly. */
const MIN_ELAPSED_SHARE = 0.05;

function isWorkday(days: string, weekday: number): boolean {
  return days.split(',').some((range) => {
    const [first = 0, last = first] = range
      .split('-')
      .map((name) => WEEKDAYS.indexOf(name.trim().toLowerCase()));
    return (weekday - first + 7) % 7 <= (last - first + 7) % 7;
  });
}

/** The parts of a window that fall in hours such as `Mon-Fri 9-18`. A shift may run past midnight. */
export function workingSpans([start, end]: Span, hours: string, calendar: Calendar): Span[] {
  const [, days = 'sun-sat', ...clock] = WORK_HOURS.exec(hours) ?? [];
  const [from = 0, to = 0] = [0, 2].map(
    (at) => Number(clock[at] ?? 0) * HOUR + Number(clock[at + 1] ?? 0) * MINUTE,
  );
  const spans: Span[] = [];
  for (let day = addDays(calendar.day(start), -1); day <= calendar.day(end); day = addDays(day, 1)) {
    const midnight = Date.parse(day);
    if (!isWorkday(days, new Date(midnight).getUTCDay())) continue;
    const opens = Math.max(start, calendar.fromWallClock(midnight + from));
    const closes = Math.min(end, calendar.fromWallClock(midnight + to + (to > from ? 0 : DAY)));
    if (opens < closes) spans.push([opens, closes]);
  }
  return spans;
}

/** Projects a quota over the spans in which it is used. Undefined while too little of them has passed. */
export function paceOf(usedPercent: number, spans: Span[], now: number): Pace | undefined {
  const total = sumBy(spans, ([start, end]) => end - start);
  const elapsed = sumBy(spans, ([start, end]) => Math.max(0, Math.min(end, now) - start));
  if (elapsed <= total * MIN_ELAPSED_SHARE) return undefined;
  const projectedPercent = (usedPercent * total) / elapsed;
  let lasts = (elapsed * 100) / usedPercent;
  for (const [start, end] of spans) {
    if (lasts < end - start) return { projectedPercent, runsOutAt: start + lasts };
    lasts -= end - start;
  }
  return { projectedPercent };
}
