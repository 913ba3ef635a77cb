import { canonicalModel } from '../../pricing/model-id.ts';
import type { Tokens } from '../../pricing/usage.ts';
import type { Config } from '../../store/config.ts';
import type { CarbonFactor } from './settings.ts';

export interface Footprint {
  co2eGrams: number;
  energyWh: number;
}

export type CarbonMethod = Config['carbon.method'];
type Request = Tokens & { model: string };
type CarbonConfig = Pick<Config, Extract<keyof Config, `carbon.${string}`>>;

/** The grid intensity that each method's source assumes. docs/carbon.md credits all these figures. */
const GRAMS_PER_KWH: Record<CarbonMethod, number> = { token: 287, time: 300 };

const FACTORS: Record<string, CarbonFactor> = {
  haiku: { input: 20, output: 413 },
  sonnet: { input: 39, output: 826 },
  opus: { input: 78, output: 1652 },
  fable: { input: 156, output: 3304 },
  mythos: { input: 156, output: 3304 },
};

type Speed = [tokensPerSecond: number, firstTokenSeconds: number];

const USUAL_SPEED: Speed = [81, 1.27];
const SPEEDS: Record<string, Speed> = {
  'claude-haiku-3': [109, 0.37],
  'claude-haiku-3-5': [70, 0.54],
  haiku: [148, 0.52],
  'claude-sonnet-4': [75, 1.01],
  'claude-sonnet-4-6': [59, 0.88],
  'claude-opus-4': [55, 1.19],
  'claude-opus-4-5': [78, 1.33],
  'claude-opus-4-6': [69, 1.73],
  opus: [58, 1.38],
};

/** One request's share of a server's GPUs and of its other hardware, times the data centre's overhead. */
const WH_PER_SECOND = ((5600 * 0.065 + 4600 * 0.0625) * 1.14) / 3600;

function forModel<T>(entries: Record<string, T>, model: string): T | undefined {
  const name = canonicalModel(model);
  const named = (wanted: string | undefined): T | undefined =>
    Object.entries(entries).find(([key]) => canonicalModel(key) === wanted)?.[1];
  return named(name) ?? named(name.split('-')[name.startsWith('claude-') ? 1 : 0]);
}

function energyByTokens(model: string, config: CarbonConfig): ((request: Request) => number) | undefined {
  const factor = forModel(config['carbon.factors'], model) ?? forModel(FACTORS, model);
  if (!factor) return undefined;
  return ({ inputTokens, cacheWriteTokens, cacheReadTokens, outputTokens }) => {
    const input = inputTokens + cacheWriteTokens + config['carbon.cacheReadWeight'] * cacheReadTokens;
    return (input * factor.input + outputTokens * factor.output) / 1000 / GRAMS_PER_KWH.token;
  };
}

function energyByTime(model: string): ((request: Request) => number) | undefined {
  if (!canonicalModel(model).startsWith('claude-')) return undefined;
  const [tokensPerSecond, firstTokenSeconds] = forModel(SPEEDS, model) ?? USUAL_SPEED;
  return ({ outputTokens }) => (firstTokenSeconds + outputTokens / tokensPerSecond) * WH_PER_SECOND;
}

export function gridIntensity(config: CarbonConfig): number {
  return config['carbon.gramsPerKwh'] || GRAMS_PER_KWH[config['carbon.method']];
}

/** Estimates one request's footprint, to an order of magnitude. Gives undefined for a model with no factors. */
export function createCarbonMeter(config: CarbonConfig): (request: Request) => Footprint | undefined {
  const byModel = new Map<string, ReturnType<typeof energyByTime>>();
  return (request) => {
    const { model } = request;
    if (!byModel.has(model)) {
      byModel.set(
        model,
        config['carbon.method'] === 'time' ? energyByTime(model) : energyByTokens(model, config),
      );
    }
    const energyWh = byModel.get(model)?.(request);
    return energyWh === undefined
      ? undefined
      : { energyWh, co2eGrams: (energyWh * gridIntensity(config)) / 1000 };
  };
}
