import { DAY, HOUR, MINUTE } from '../base/time.ts';

/** `1,234,567`. Written out because the first use of `Intl` costs the status line about ten milliseconds. */
export function integer(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `950`, `9.5k`, `160k`, `1.2M`. */
export function compact(value: number): string {
  const size = Math.abs(value);
  if (size < 999.5) return String(Math.round(value));
  const [unit, suffix] = size < 999_500 ? [1e3, 'k'] : size < 999_500_000 ? [1e6, 'M'] : [1e9, 'B'];
  const scaled = value / unit;
  return `${Number(scaled.toFixed(Math.abs(scaled) < 99.95 ? 1 : 0))}${suffix}`;
}

/** `$1,234.50`, `-$0.02`, `<$0.01`. */
export function money(value: number, symbol = '$'): string {
  const cents = Math.round(Math.abs(value) * 100);
  if (cents === 0) return value > 0 ? `<${symbol}0.01` : `${symbol}0.00`;
  const digits = `${integer(Math.floor(cents / 100))}.${String(cents % 100).padStart(2, '0')}`;
  return `${value < 0 ? '-' : ''}${symbol}${digits}`;
}

/** Takes a share from 0 to 1. */
export function percent(share: number, decimals = 0): string {
  return `${(share * 100).toFixed(decimals)}%`;
}

/** `45s`, `12m`, `3h 5m`, `2d 4h`. */
export function duration(ms: number): string {
  const pair = (big: number, bigUnit: string, small: number, smallUnit: string): string => {
    const rest = Math.floor((ms % big) / small);
    return `${Math.floor(ms / big)}${bigUnit}${rest > 0 ? ` ${rest}${smallUnit}` : ''}`;
  };
  if (ms >= DAY) return pair(DAY, 'd', HOUR, 'h');
  if (ms >= HOUR) return pair(HOUR, 'h', MINUTE, 'm');
  return ms >= MINUTE ? `${Math.floor(ms / MINUTE)}m` : `${Math.max(0, Math.floor(ms / 1000))}s`;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${integer(count)} ${count === 1 ? one : many}`;
}

/** A bar `width` cells wide, filled to `share`. */
export function bar(share: number, width: number, full = '█', empty = '░'): string {
  const cells = Math.round(Math.min(1, Math.max(0, share || 0)) * width);
  return full.repeat(cells) + empty.repeat(width - cells);
}
