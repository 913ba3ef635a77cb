import { amount, text } from './define.ts';

export const displaySettings = {
  'display.currency': text('USD', 'The currency code that amounts are shown in.'),
  'display.rate': amount(1, 0.000001, 1_000_000_000, 'Units of that currency to one US dollar.'),
  'display.timezone': text(
    '',
    'The IANA time zone that days are counted in. Empty means the zone of this machine.',
  ),
};
