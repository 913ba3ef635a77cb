import { DAY, HOUR } from '../base/time.ts';
import { type Match, type PriceSettings, priceFinder } from './look-up.ts';
import { claudeGeneration, isRegionalEndpoint } from './model-id.ts';
import { scaled } from './scaled.ts';
import type { Peak, Rates } from './table.ts';
import { contextTokens, type Usage } from './usage.ts';

const WEB_SEARCH_USD = 0.01;
const REGIONAL_FACTOR = 1.1;

export type RateQuery = Pick<Usage, 'model' | 'at' | 'fast' | 'usOnly' | 'requestedModel'>;

/** Every method gives undefined for a model with no known price: callers name it, and never count it as $0. */
export interface Pricer {
  /** US dollars for one request with its extra calls. */
  cost(usage: Usage): number | undefined;
  /** The rates that a request with a prompt of this size pays. */
  rates(query: RateQuery, promptTokens: number): Rates | undefined;
  /** The largest context the model takes. A session's own window can be smaller. */
  window(model: string): number | undefined;
}

interface KnownModel extends Match {
  starts: number[];
  generation: number;
  /** The id itself names a region. */
  isRegional: boolean;
}

/** A plain loop, since a report runs this for every request before V8 has optimised it. */
function periodAt(starts: number[], at: number): number {
  let index = starts.length - 1;
  while (index > 0 && (starts[index] ?? 0) > at) index--;
  return index;
}

function isPeak({ hours, weekdaysFrom }: Peak, at: number): boolean {
  const isWeekend = new Date(at).getUTCDay() % 6 === 0;
  if (isWeekend && weekdaysFrom && at >= Date.parse(weekdaysFrom)) return false;
  const hour = (at % DAY) / HOUR;
  return hours.some(([start = 0, end = 0]) => hour >= start && hour < end);
}

/** Bedrock answers with the bare name, so the region may show only in the id that was asked for. */
function paysForRegion(model: KnownModel, { usOnly, requestedModel }: RateQuery): boolean {
  if (usOnly && model.generation >= 4.6) return true;
  const isRegional = model.isRegional || (requestedModel !== undefined && isRegionalEndpoint(requestedModel));
  return isRegional && !model.isOwn && model.generation >= 4.5;
}

export function createPricer(settings: PriceSettings): Pricer {
  const findPrices = priceFinder(settings);
  const known = new Map<string, KnownModel | undefined>();

  function lookUp(id: string): KnownModel | undefined {
    const match = findPrices(id);
    return (
      match && {
        ...match,
        starts: match.prices.periods.map(({ from }) => (from ? Date.parse(from) : Number.NEGATIVE_INFINITY)),
        generation: claudeGeneration(match.id) ?? 0,
        isRegional: isRegionalEndpoint(id) || isRegionalEndpoint(match.id),
      }
    );
  }

  function find(id: string): KnownModel | undefined {
    const model = known.get(id);
    if (model || known.has(id)) return model;
    return known.set(id, lookUp(id)).get(id);
  }

  function rates(query: RateQuery, promptTokens: number): Rates | undefined {
    const model = find(query.model);
    const period = model?.prices.periods[periodAt(model.starts, query.at)];
    if (!model || !period) return undefined;
    const { long, peak } = period;
    const usual = peak && isPeak(peak, query.at) ? peak.rates : period.rates;
    const base = long && promptTokens > long.above ? long.rates : usual;
    const tier = query.fast || model.isFast ? (model.prices.fast ?? 1) : 1;
    const region = paysForRegion(model, query) ? REGIONAL_FACTOR : 1;
    return scaled(base, tier * region);
  }

  function cost(usage: Usage): number | undefined {
    const rate = rates(usage, contextTokens(usage));
    if (!rate) return undefined;
    const perMillion =
      usage.inputTokens * rate.input +
      usage.outputTokens * rate.output +
      usage.cacheReadTokens * rate.cacheRead +
      (usage.cacheWriteTokens - usage.cacheWrite1hTokens) * rate.cacheWrite +
      usage.cacheWrite1hTokens * rate.cacheWrite1h;
    let usd = perMillion / 1e6 + (usage.webSearches ?? 0) * WEB_SEARCH_USD;
    if (usage.extras) for (const extra of usage.extras) usd += cost(extra) ?? 0;
    return usd;
  }

  return { cost, rates, window: (model) => find(model)?.prices.window };
}
