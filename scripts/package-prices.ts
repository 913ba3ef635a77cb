import type { MatchLogic, ModelInfo, ModelPrice } from '@pydantic/genai-prices';
import { scaled } from '../src/pricing/scaled.ts';
import type { ModelPrices, Peak, PricePeriod, Rates } from '../src/pricing/table.ts';
import { QUIET_WEEKENDS } from './price-overrides.ts';

// Turns a model of `@pydantic/genai-prices` into our form.

type Price = ModelPrice[string];

function rateOf(price: Price, long = false): number | undefined {
  if (typeof price !== 'object') return price;
  return long ? (price.tiers.at(-1)?.price ?? price.base) : price.base;
}

function ratesOf(prices: ModelPrice, long: boolean): Rates {
  const input = rateOf(prices.input_mtok, long) ?? 0;
  const cacheWrite = rateOf(prices.cache_write_mtok, long) ?? input;
  return {
    input,
    output: rateOf(prices.output_mtok, long) ?? 0,
    cacheRead: rateOf(prices.cache_read_mtok, long) ?? input,
    cacheWrite,
    cacheWrite1h: rateOf(prices.cache_write_1h_mtok, long) ?? cacheWrite,
  };
}

function periodOf(prices: ModelPrice, from?: string): PricePeriod {
  const above = typeof prices.input_mtok === 'object' ? prices.input_mtok.tiers.at(-1)?.start : undefined;
  return {
    from,
    rates: ratesOf(prices, false),
    long: above ? { above, rates: ratesOf(prices, true) } : undefined,
  };
}

/** How many times dearer some prices are than the latest. */
function factorOver(periods: PricePeriod[], prices: ModelPrice | undefined): number | undefined {
  const [input, usual] = [rateOf(prices?.input_mtok), periods.at(-1)?.rates.input];
  return input && usual ? Number((input / usual).toFixed(3)) : undefined;
}

const hourOf = (time: string): number => Number(time.slice(0, 2)) + Number(time.slice(3, 5)) / 60;

function periodsOf({ prices: entries, price_comments = '' }: ModelInfo): PricePeriod[] {
  if (!Array.isArray(entries)) return [periodOf(entries)];
  const periods: PricePeriod[] = [];
  let peak: Peak | undefined;
  for (const { prices, constraint } of entries) {
    if (constraint?.type !== 'time_of_date') periods.push(periodOf(prices, constraint?.start_date));
    else {
      const weekdaysFrom = QUIET_WEEKENDS.comment.test(price_comments) ? QUIET_WEEKENDS.from : undefined;
      peak ??= { hours: [], rates: ratesOf(prices, false), weekdaysFrom };
      peak.hours.push([hourOf(constraint.start_time), hourOf(constraint.end_time)]);
    }
  }
  const latest = periods.at(-1);
  if (!peak || !latest) return periods;
  // The package has only the latest peak. It came with the first dated price, and has kept its ratio since.
  const ratio = peak.rates.input / latest.rates.input;
  return periods.map((period) => {
    if (period === latest) return { ...period, peak };
    return period.from ? { ...period, peak: { ...peak, rates: scaled(period.rates, ratio) } } : period;
  });
}

/** Undefined for a model that is not paid for by the token, or whose price the package leaves empty. */
export function pricesOf(model: ModelInfo): ModelPrices | undefined {
  const periods = periodsOf(model);
  if (!periods.at(-1)?.rates.output && !model.id.endsWith(':free')) return undefined;
  const priority = model.price_variants?.findLast(({ when }) => when.service_tier === 'priority');
  return { periods, fast: factorOver(periods, priority?.prices), window: model.context_window };
}

/** The names that a rule spells out. Those that it matches by a pattern cannot be listed. */
export function namesIn(rule: MatchLogic): string[] {
  if ('or' in rule) return rule.or.flatMap(namesIn);
  if ('equals' in rule) return [rule.equals];
  return 'starts_with' in rule && /\w$/.test(rule.starts_with) ? [rule.starts_with] : [];
}
