import type { ModelPrices, PricePeriod, Rates } from '../src/pricing/table.ts';

/** The day on which these overrides, and the table as a whole, were last checked. */
export const CHECKED = '2026-12-20';

function claude(input: number, cacheRead: number, output: number): Rates {
  return { input, output, cacheRead, cacheWrite: input * 1.25, cacheWrite1h: input * 2 };
}

function flat(rates: Rates): { periods: PricePeriod[]; window: number } {
  return { periods: [{ rates }], window: 1_000_000 };
}

/** What `@pydantic/genai-prices` lacks. Each entry is laid over the generated one. */
export const OVERRIDES: Record<string, Partial<ModelPrices>> = {
  'claude-fable-5-2': flat(claude(8, 0.2, 40)),
  'claude-mythos-5-2': flat(claude(8, 0.2, 40)),
  'claude-mythos-5-1': flat(claude(10, 0.25, 50)),
  'claude-mythos-5': flat(claude(10, 1, 50)),
  // The package keeps only the cache-read rate that began on this day.
  'claude-sonnet-5-5': {
    periods: [{ rates: claude(2, 0.2, 10) }, { from: '2026-10-07', rates: claude(2, 0.1, 10) }],
  },
  'claude-opus-4-6': { fast: 6 },
  'claude-opus-4-7': { fast: 6 },
  'claude-opus-4-8': { fast: 2 },
  'claude-opus-5': { fast: 2 },
  'claude-opus-5-5': { fast: 2 },
};

/** Names that agents log, which the package matches only by pattern. */
export const EXTRA_NAMES: string[] = ['gpt-5-codex', 'gpt-5.1-codex', 'gpt-5.1-codex-max', 'gpt-5.2-codex'];
