import type { Setting } from './define.ts';

export const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];

const DAYS = `(?:${WEEKDAYS.join('|')})(?:-(?:${WEEKDAYS.join('|')}))?`;
const TIME = '([01]?\\d|2[0-4])(?::([0-5]\\d))?';
/** Captures the days, then the hour and minute of the start and of the end. */
export const WORK_HOURS: RegExp = new RegExp(`^(?:(${DAYS}(?:, ?${DAYS})*) +)?${TIME}-${TIME}$`, 'i');

const workHours: Setting<string> = {
  default: '',
  description: 'When you work, for the forecast of the weekly limit. Empty means all the time.',
  expected: 'like "Mon-Fri 9-18" or "8:30-17"',
  parse(value: unknown): string | undefined {
    const hours = typeof value === 'string' ? value.trim() : undefined;
    return hours === '' || WORK_HOURS.test(hours ?? '') ? hours : undefined;
  },
};

export const workHoursSettings = { 'statusline.workHours': workHours };
