import type { Config } from '../store/config.ts';
import type { UserRates } from '../store/settings/pricing.ts';
import { canonicalModel, claudeGeneration, isRegionalEndpoint } from './model-id.ts';
import { type ModelPrices, PRICE_TABLE, type Rates } from './table.ts';
import { contextTokens, type Usage } from './usage.ts';

const WEB_SEARCH_USD = 0.01;
const REGIONAL_FACTOR = 1.1;

export type RateQuery = Pick<Usage, 'model' | 'at' | 'fast' | 'usOnly'>;

/** Every method gives undefined for a model with no known price: callers name it, and never count it as $0. */
export interface Pricer {
  /** US dollars for one request with its extra calls. */
  cost(usage: Usage): number | undefined;
  /** The rates that a request with a prompt of this size pays. */
  rates(query: RateQuery, promptTokens: number): Rates | undefined;
  /** The largest context the model takes. A session's own window can be smaller. */
  window(model: string): number | undefined;
}

interface KnownModel extends ModelPrices {
  starts: number[];
  generation: number;
  regional: boolean;
}

function fromUserRates(given: UserRates): ModelPrices {
  const {
    input,
    output,
    cacheRead = input * 0.1,
    cacheWrite = input * 1.25,
    cacheWrite1h = input * 2,
  } = given;
  return { periods: [{ rates: { input, output, cacheRead, cacheWrite, cacheWrite1h } }] };
}

function scaled(rates: Rates, factor: number): Rates {
  if (factor === 1) return rates;
  return {
    input: rates.input * factor,
    output: rates.output * factor,
    cacheRead: rates.cacheRead * factor,
    cacheWrite: rates.cacheWrite * factor,
    cacheWrite1h: rates.cacheWrite1h * factor,
  };
}

function byCanonicalName<T>(entries: Record<string, T>): Map<string, T> {
  return new Map(Object.entries(entries).map(([id, value]) => [canonicalModel(id), value]));
}

function own<T>(entries: Record<string, T>, key: string): T | undefined {
  return Object.hasOwn(entries, key) ? entries[key] : undefined;
}

/** A plain loop, since a report runs this for every request before V8 has optimised it. */
function periodAt(starts: number[], at: number): number {
  let index = starts.length - 1;
  while (index > 0 && (starts[index] ?? 0) > at) index--;
  return index;
}

export function createPricer(config: Pick<Config, 'pricing.models' | 'pricing.aliases'>): Pricer {
  const userRates = byCanonicalName(config['pricing.models']);
  const userAliases = byCanonicalName(config['pricing.aliases']);
  const known = new Map<string, KnownModel | undefined>();

  function lookUp(id: string): KnownModel | undefined {
    const name = canonicalModel(userAliases.get(canonicalModel(id)) ?? id);
    const listed = own(PRICE_TABLE.models, own(PRICE_TABLE.aliases, name) ?? name);
    const given = userRates.get(name);
    const prices = given ? { ...listed, ...fromUserRates(given) } : listed;
    if (!prices) return undefined;
    const starts = prices.periods.map(({ from }) => (from ? Date.parse(from) : Number.NEGATIVE_INFINITY));
    const generation = claudeGeneration(name) ?? 0;
    return { ...prices, starts, generation, regional: !given && generation >= 4.5 && isRegionalEndpoint(id) };
  }

  function find(id: string): KnownModel | undefined {
    if (!known.has(id)) known.set(id, lookUp(id));
    return known.get(id);
  }

  function rates(query: RateQuery, promptTokens: number): Rates | undefined {
    const model = find(query.model);
    const period = model?.periods[periodAt(model.starts, query.at)];
    if (!model || !period) return undefined;
    const base = period.long && promptTokens > period.long.above ? period.long.rates : period.rates;
    const regional = model.regional || (query.usOnly && model.generation >= 4.6);
    return scaled(base, (query.fast ? (model.fast ?? 1) : 1) * (regional ? REGIONAL_FACTOR : 1));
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

  return { cost, rates, window: (model) => find(model)?.window };
}
