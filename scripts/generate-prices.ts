import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { calcPrice, findProvider, type ModelInfo, type ModelPrice } from '@pydantic/genai-prices';
import { canonicalModel } from '../src/pricing/model-id.ts';
import type { ModelPrices, PricePeriod, Rates } from '../src/pricing/table.ts';
import { ROOT } from './build.ts';
import { CHECKED, EXTRA_NAMES, OVERRIDES } from './price-overrides.ts';

/** Only models that coding agents run: the table is parsed on every draw of the status line. */
const WANTED: Record<string, RegExp> = {
  anthropic: /^claude-(?!2$|v1$)/,
  openai: /^(gpt-(4o|4\.1|[5-9])|codex|o[134])/,
  google: /^gemini-(2\.5|[3-9])/,
};
const UNWANTED = /audio|image|realtime|search|transcribe|tts|live|:|\.ft-|-\d{4}-/;

type Price = ModelPrice[string];

function rateOf(price: Price, long: boolean): number | undefined {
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

function pricesOf(model: ModelInfo): ModelPrices {
  const periods = Array.isArray(model.prices)
    ? model.prices.map(({ prices, constraint }) =>
        periodOf(prices, constraint?.type === 'start_date' ? constraint.start_date : undefined),
      )
    : [periodOf(model.prices)];
  const priority = model.price_variants?.findLast(({ when }) => when.service_tier === 'priority');
  const priorityInput = priority && rateOf(priority.prices.input_mtok, false);
  const fast = priorityInput && priorityInput / (periods.at(-1)?.rates.input ?? priorityInput);
  return { periods, fast: fast ? Number(fast.toFixed(3)) : undefined, window: model.context_window };
}

const models: Record<string, Partial<ModelPrices>> = {};
for (const [providerId, wanted] of Object.entries(WANTED)) {
  for (const model of findProvider({ providerId })?.models ?? []) {
    if (wanted.test(model.id) && !UNWANTED.test(model.id)) models[canonicalModel(model.id)] = pricesOf(model);
  }
}
for (const [name, override] of Object.entries(OVERRIDES)) models[name] = { ...models[name], ...override };

const aliases = Object.fromEntries(
  EXTRA_NAMES.map((name) => {
    const match = calcPrice({}, name, { providerId: 'openai' })?.model.id;
    if (!match) throw new Error(`@pydantic/genai-prices has no model for ${name}`);
    return [name, canonicalModel(match)];
  }),
);

const manifest = readFileSync(join(ROOT, 'node_modules/@pydantic/genai-prices/package.json'), 'utf8');
const head = { source: `@pydantic/genai-prices ${JSON.parse(manifest).version}`, date: CHECKED, aliases };
const rows = Object.keys(models)
  .sort()
  .map((name) => `"${name}":${JSON.stringify(models[name])}`);
writeFileSync(
  join(ROOT, 'src/pricing/table.json'),
  `${JSON.stringify(head).slice(0, -1)},"models":{\n${rows.join(',\n')}\n}}\n`,
);
