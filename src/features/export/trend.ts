import { groupBy } from '../../base/collections.ts';
import { DAY } from '../../base/time.ts';
import { addDays, createCalendar } from '../../ledger/calendar.ts';

export type TrendUnit = 'day' | 'week' | 'month';

const MAX_DAYS = 92;
const MAX_WEEKS = 40;
/** A longer span comes from a wrong clock, and its gaps would bury the data. */
const MAX_FILLED_DAYS = 3660;

/** Takes items in any order, and gives every day, week or month from their first to their last, gaps included. */
export function overTime<T extends { day: string }>(items: T[]): { by: TrendUnit; groups: [string, T[]][] } {
  const dated = items.filter(({ day }) => day);
  const days = [...new Set(dated.map(({ day }) => day))].sort();
  const [first, last] = [days[0], days[days.length - 1]];
  if (!first || !last) return { by: 'day', groups: [] };
  const span = (Date.parse(last) - Date.parse(first)) / DAY + 1;
  const by = span <= MAX_DAYS ? 'day' : span <= MAX_WEEKS * 7 ? 'week' : 'month';
  // The days are local already, so they must not be shifted again.
  const calendar = createCalendar('UTC');
  const keyOf = (day: string): string => calendar[by](Date.parse(day));
  const groups = groupBy(dated, ({ day }) => keyOf(day));
  const filled = span <= MAX_FILLED_DAYS ? Array.from({ length: span }, (_, at) => addDays(first, at)) : days;
  const keys = new Set(filled.map(keyOf));
  return { by, groups: [...keys].map((key) => [key, groups.get(key) ?? []]) };
}
