import * as z from 'zod/mini';
import { amount, setting } from './define.ts';
import { timezoneSettings } from './timezone.ts';

export const displaySettings = {
  'display.currency': setting(
    'USD',
    'The currency that amounts are shown in, once display.rate is set.',
    'a three-letter currency code, such as EUR',
    () => z.string().check(z.regex(/^[A-Z]{3}$/)),
    (code) => code.toUpperCase(),
  ),
  'display.rate': amount(0, 0, 1_000_000_000, 'Units of that currency to one US dollar. 0 means not set.'),
  ...timezoneSettings,
};
