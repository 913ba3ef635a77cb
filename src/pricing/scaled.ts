import type { Rates } from './table.ts';

export function scaled(rates: Rates, factor: number): Rates {
  if (factor === 1) return rates;
  return {
    input: rates.input * factor,
    output: rates.output * factor,
    cacheRead: rates.cacheRead * factor,
    cacheWrite: rates.cacheWrite * factor,
    cacheWrite1h: rates.cacheWrite1h * factor,
  };
}
