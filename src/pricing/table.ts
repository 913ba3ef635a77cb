import table from './table.json';

/** US dollars per million tokens. */
export interface Rates {
  input: number;
  output: number;
  cacheRead: number;
  cacheWrite: number;
  cacheWrite1h: number;
}

export interface PricePeriod {
  /** The UTC day from which it applies; absent on the first. */
  from?: string;
  rates: Rates;
  /** Rates for the whole request, once its prompt is larger than `above`. */
  long?: { above: number; rates: Rates };
}

export interface ModelPrices {
  periods: PricePeriod[];
  /** What fast mode or priority service multiplies the rates by. */
  fast?: number;
  /** The largest context the model takes. */
  window?: number;
}

export interface PriceTable {
  source: string;
  /** The day on which the prices were last checked. */
  date: string;
  models: Record<string, ModelPrices>;
  aliases: Record<string, string>;
}

/** Written by `scripts/generate-prices.ts`. */
export const PRICE_TABLE: PriceTable = table;
