import { DAY, HOUR, MINUTE } from '../base/time.ts';
import { addDays, type Calendar } from '../ledger/calendar.ts';
import { WEEKDAYS, WORK_HOURS } from '../store/settings/work-hours.ts';

export type Span = [start: number, end: number];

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
