import type { Evidence } from '../audit/finding.ts';
import type { Money } from './currency.ts';
import { compact, duration, integer, percent } from './format.ts';

const UNITS: Record<Exclude<Evidence['unit'], 'usd'>, (value: number) => string> = {
  tokens: (value) => `${compact(value)} tokens`,
  count: integer,
  share: percent,
  ms: duration,
};

export function showEvidence({ value, unit, estimated }: Evidence, money: Money): string {
  return `${estimated ? '~' : ''}${unit === 'usd' ? money(value) : UNITS[unit](value)}`;
}
