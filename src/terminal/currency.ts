import type { Config } from '../store/config.ts';
import { money } from './format.ts';

/** Takes US dollars, and writes them in the display currency. */
export type Money = (usd: number) => string;

export interface Currency {
  code: string;
  /** Units to one US dollar. */
  rate: number;
}

type CurrencySettings = Pick<Config, 'display.currency' | 'display.rate'>;

const SYMBOLS: Record<string, string> = { USD: '$', EUR: '€', GBP: '£', JPY: '¥', INR: '₹', KRW: '₩' };

/** A code without its rate, or a rate without its code, would mislabel every amount: both mean dollars. */
export function displayCurrency(config: CurrencySettings): Currency {
  const { 'display.currency': code, 'display.rate': rate } = config;
  return code === 'USD' || rate === 0 ? { code: 'USD', rate: 1 } : { code, rate };
}

export function createMoney(config: CurrencySettings): Money {
  const { code, rate } = displayCurrency(config);
  return (usd) => money(usd * rate, SYMBOLS[code] ?? `${code} `);
}
