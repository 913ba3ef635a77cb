import { DAY, MINUTE } from '../base/time.ts';

/** Days as the user counts them. A day is written `YYYY-MM-DD`. */
export interface Calendar {
  day(at: number): string;
  /** The Monday that the week starts on. */
  week(at: number): string;
  /** `YYYY-MM`. */
  month(at: number): string;
  /** `YYYY-MM-DD HH:MM`. */
  minute(at: number): string;
  /** The first moment of a day. */
  startOf(day: string): number;
  /** The moment at which the zone's clocks show `wall`, a time written as if it were UTC. */
  fromWallClock(wall: number): number;
}

/** Zones change their offset on a quarter hour, so one look-up serves that long. */
const OFFSET_STEP = 15 * MINUTE;

const isoDay = (wall: number): string => new Date(wall).toISOString().slice(0, 10);

export function addDays(day: string, days: number): string {
  return isoDay(Date.parse(day) + days * DAY);
}

/** Requests come in order, so the key is mostly that of the call before. */
function remembered<T>(compute: (key: number) => T): (key: number) => T {
  const known = new Map<number, T>();
  let last: { key: number; value: T } | undefined;
  return (key) => {
    if (last?.key !== key) {
      last = { key, value: known.get(key) ?? compute(key) };
      known.set(key, last.value);
    }
    return last.value;
  };
}

function zoneOffsets(timeZone: string): (at: number) => number {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  return (at) => {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(format.format(at)) ?? [];
    return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE;
  };
}

/** An empty zone means this machine's, and spares loading `Intl`. An unknown zone throws a RangeError. */
export function createCalendar(timeZone = ''): Calendar {
  const lookUp = timeZone
    ? zoneOffsets(timeZone)
    : (at: number): number => -new Date(at).getTimezoneOffset() * MINUTE;
  const offsetOfStep = remembered((step) => lookUp(step * OFFSET_STEP));
  const offset = (at: number): number => offsetOfStep(Math.floor(at / OFFSET_STEP));
  const dayNumber = (at: number): number => Math.floor((at + offset(at)) / DAY);
  const dayName = remembered((number) => isoDay(number * DAY));

  function fromWallClock(wall: number): number {
    // Around a change of offset, a time of day occurs twice (take the first) or never (take what follows).
    const candidates = [wall - offset(wall - DAY), wall - offset(wall + DAY)];
    return Math.min(...candidates.filter((at) => at + offset(at) >= wall));
  }

  return {
    day: (at) => dayName(dayNumber(at)),
    // Day zero was a Thursday.
    week: (at) => dayName(Math.floor((dayNumber(at) + 3) / 7) * 7 - 3),
    month: (at) => dayName(dayNumber(at)).slice(0, 7),
    minute: (at) => new Date(at + offset(at)).toISOString().slice(0, 16).replace('T', ' '),
    startOf: (day) => fromWallClock(Date.parse(day)),
    fromWallClock,
  };
}
