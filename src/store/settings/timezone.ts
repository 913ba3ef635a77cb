import type { Setting } from './define.ts';

function isTimeZone(timeZone: string): boolean {
  try {
    return timeZone === '' || Boolean(new Intl.DateTimeFormat('en-US', { timeZone }));
  } catch {
    return false;
  }
}

const timezone: Setting<string> = {
  default: '',
  description: 'The IANA time zone that days are counted in. Empty means the zone of this machine.',
  expected: 'an IANA time zone, such as Asia/Tokyo',
  parse: (value) => (typeof value === 'string' && isTimeZone(value.trim()) ? value.trim() : undefined),
};

/** Apart from the other display settings, so that the module can read it without loading a schema library. */
export const timezoneSettings = { 'display.timezone': timezone };
