import type { Money } from '../../terminal/currency.ts';
import { compact, duration, integer, percent } from '../../terminal/format.ts';
import type { Evidence } from './finding.ts';

const UNITS: Record<Exclude<Evidence['unit'], 'usd'>, (value: number) => string> = {
  tokens: (value) => `${compact(value)} tokens`,
  count: integer,
  share: percent,
  ms: duration,
};

export function showEvidence({ value, unit, estimated }: Evidence, money: Money): string {
  return `${estimated ? '~' : ''}${unit === 'usd' ? money(value) : UNITS[unit](value)}`;
}
