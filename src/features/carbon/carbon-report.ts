import { groupBy, sumBy } from '../../base/collections.ts';
import type { RequestRecord } from '../../logs/record.ts';
import { canonicalModel } from '../../pricing/model-id.ts';
import type { Config } from '../../store/config.ts';
import { type CarbonMethod, createCarbonMeter, type Footprint, gridIntensity } from './carbon.ts';

export interface CarbonRow extends Footprint {
  name: string;
  requests: number;
}

export interface CarbonReport extends Footprint {
  method: CarbonMethod;
  gramsPerKwh: number;
  requests: number;
  models: CarbonRow[];
  projects: CarbonRow[];
  equivalents: { carKm: number; phoneCharges: number };
  /** The total under other assumptions, which shows how little the headline's digits mean. */
  alternatives: { assumption: string; co2eGrams: number }[];
  /** Models with no factors. Their requests are in none of the figures. */
  uncoveredModels: string[];
}

/** World averages. */
const GRAMS_PER_CAR_KM = 200;
const GRAMS_PER_PHONE_CHARGE = 8.7;

const ALTERNATIVES: Record<CarbonMethod, [string, Partial<Config>][]> = {
  token: [
    ['with a cached token at 5% of a fresh one', { 'carbon.cacheReadWeight': 0.05 }],
    ['with a cached token at 20%', { 'carbon.cacheReadWeight': 0.2 }],
    ['by generation time', { 'carbon.method': 'time' }],
  ],
  time: [['by token counts', { 'carbon.method': 'token' }]],
};

type Measured = Footprint & { request: RequestRecord };

function measure(requests: RequestRecord[], config: Config): Measured[] {
  const meter = createCarbonMeter(config);
  return requests.flatMap((request) => {
    const footprint = meter(request);
    return footprint ? { ...footprint, request } : [];
  });
}

function totalOf(measured: Measured[]): Footprint & { requests: number } {
  return {
    co2eGrams: sumBy(measured, ({ co2eGrams }) => co2eGrams),
    energyWh: sumBy(measured, ({ energyWh }) => energyWh),
    requests: measured.filter(({ request }) => !request.sideCalls).length,
  };
}

function rowsBy(measured: Measured[], nameOf: (request: RequestRecord) => string): CarbonRow[] {
  return [...groupBy(measured, ({ request }) => nameOf(request))]
    .map(([name, own]) => ({ name, ...totalOf(own) }))
    .sort((a, b) => b.co2eGrams - a.co2eGrams);
}

export function carbonReport(requests: RequestRecord[], config: Config): CarbonReport {
  const measured = measure(requests, config);
  const total = totalOf(measured);
  const models = rowsBy(measured, ({ model }) => canonicalModel(model));
  const seen = new Set([...new Set(requests.map(({ model }) => model))].map(canonicalModel));
  return {
    method: config['carbon.method'],
    gramsPerKwh: gridIntensity(config),
    ...total,
    models,
    projects: rowsBy(measured, ({ project }) => project),
    equivalents: {
      carKm: total.co2eGrams / GRAMS_PER_CAR_KM,
      phoneCharges: total.co2eGrams / GRAMS_PER_PHONE_CHARGE,
    },
    alternatives: ALTERNATIVES[config['carbon.method']].map(([assumption, changes]) => ({
      assumption,
      co2eGrams: totalOf(measure(requests, { ...config, ...changes })).co2eGrams,
    })),
    uncoveredModels: [...seen].filter((model) => !models.some(({ name }) => name === model)).sort(),
  };
}
