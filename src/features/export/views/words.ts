import { sumBy } from '../../../base/collections.ts';
import type { Money } from '../../../terminal/currency.ts';
import { plural } from '../../../terminal/format.ts';
import type { Snapshot } from '../snapshot.ts';
import type { Summary } from '../summary.ts';

/** Wording that the report, the card and the dashboard share. */

export const NO_PROJECT = '(unknown)';
export const NOTHING_YET = 'No measured requests. "cco sources" lists the logs that were found.';

export const about = (usd: number, money: Money): string =>
  usd === 0 ? money(0) : `~${money(usd)}`.replace('~<', '<');

export function periodText({ period }: Summary): string {
  if (!period) return '';
  return period.from === period.to ? period.from : `${period.from} to ${period.to}`;
}

export function caveats({ totals, estimated }: Summary, money: Money): string[] {
  return [
    totals.unpricedModels.length > 0 &&
      `Costs are incomplete: no price for ${totals.unpricedModels.join(', ')}.`,
    estimated.requests > 0 &&
      `Left out: ${plural(estimated.requests, 'request')} with estimated counts${estimated.costUsd > 0 ? ` (${about(estimated.costUsd, money)})` : ''}.`,
  ].filter((line) => typeof line === 'string');
}

export function findingsBasis({ audit }: Snapshot, money: Money): string {
  const { findings, period, savingUsd, spendUsd } = audit;
  if (findings.length === 0)
    return 'No advice: nothing worth fixing was found, or there is too little evidence.';
  const tradedUsd = sumBy(findings, ({ tradeOff, periodUsd }) => (tradeOff ? periodUsd : 0));
  const traded = tradedUsd > 0 ? ` Of that, ${about(tradedUsd, money)} trades quality for cost.` : '';
  const basis = period
    ? ` in Claude Code use of ${period.from.slice(0, 10)} to ${period.to.slice(0, 10)}`
    : '';
  return `${plural(findings.length, 'fix', 'fixes')} would have saved ${about(savingUsd, money)} of ${money(spendUsd)}${basis}.${traded}`;
}
