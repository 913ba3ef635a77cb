import * as z from 'zod/mini';
import { amount, choice, structured } from '../../store/settings/define.ts';

/** Grams of CO2e per million tokens. */
export interface CarbonFactor {
  input: number;
  output: number;
}

export const carbonSettings = {
  'carbon.method': choice(
    'token',
    ['token', 'time'],
    'Estimate emissions from token counts or from generation time.',
  ),
  'carbon.factors': structured<Record<string, CarbonFactor>>(
    {},
    'Grams of CO2e per million tokens, by model or family. They override the built-in factors.',
    'like {"sonnet":{"input":39,"output":826}}',
    () => {
      const grams = z.number().check(z.gte(0));
      return z.record(z.string(), z.strictObject({ input: grams, output: grams }));
    },
  ),
  'carbon.cacheReadWeight': amount(0.08, 0, 1, 'The energy of a cached token as a share of a fresh one.'),
  'carbon.gramsPerKwh': amount(
    0,
    0,
    2000,
    "Your grid's grams of CO2e per kWh. 0 keeps each method's own figure.",
  ),
};
