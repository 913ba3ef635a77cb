import { otherModels } from './other-models.ts';
import table from './table.json';

/** US dollars per million tokens. */
export interface Rates {
  input: number;
  output: number;
  cacheRead: number;
  cacheWrite: number;
  cacheWrite1h: number;
}

/** Times of day at which the rates are higher. */
export interface Peak {
  /** Pairs of a start and an end, in hours of the UTC day. */
  hours: number[][];
  rates: Rates;
  /** The UTC day from which Saturdays and Sundays have no peak. */
  weekdaysFrom?: string;
}

export interface PricePeriod {
  /** The UTC day from which it applies; absent on the first. */
  from?: string;
  rates: Rates;
  /** Rates for the whole request, once its prompt is larger than `above`. */
  long?: { above: number; rates: Rates };
  peak?: Peak;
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
  /** Claude's models. `listedPrices` knows every vendor's. */
  models: Record<string, ModelPrices>;
  /** How many models have a price, of all vendors. */
  modelCount: number;
}

/** Written by `scripts/generate-prices.ts`. */
export const PRICE_TABLE: PriceTable = table;

/** Rates in few characters. A cache rate that is left out equals the input rate. */
export type ShortRates = [input: number, output: number, cacheRead?: number, cacheWrite?: number];

function ratesOf([input, output, cacheRead = input, cacheWrite = input]: ShortRates): Rates {
  return { input, output, cacheRead, cacheWrite, cacheWrite1h: cacheWrite };
}

/**
 * The other vendors are one string, in a bundle that is loaded on first use, and only one line of it is parsed.
 * After the name comes another model's name, one flat `ShortRates`, or `ModelPrices` with its rates short.
 */
function otherPrices(name: string): ModelPrices | undefined {
  const lines = otherModels();
  const start = lines.indexOf(`\n${name} `);
  if (start < 0 || /\s/.test(name)) return undefined;
  const text = lines.slice(start + name.length + 2, lines.indexOf('\n', start + 1));
  const entry: string | ShortRates | ModelPrices = JSON.parse(text, (key, value) =>
    key === 'rates' ? ratesOf(value) : value,
  );
  if (typeof entry === 'string') return otherPrices(entry);
  return Array.isArray(entry) ? { periods: [{ rates: ratesOf(entry) }] } : entry;
}

/** By the exact name, in lower case: the maker's own, or `host/name` for what a host charges. */
export function listedPrices(name: string): ModelPrices | undefined {
  if (!name.startsWith('claude-')) return otherPrices(name);
  return PRICE_TABLE.models[name];
}
