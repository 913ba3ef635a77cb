import { cco } from '../../base/mention.ts';
import { printable } from '../../base/text.ts';
import { bar, compact, money, percent } from '../../terminal/format.ts';
import { lines, type Screen, sections } from '../../terminal/screen.ts';
import { wrap } from '../../terminal/width.ts';
import { costText, leavingLines } from './notices.ts';
import type { BudgetStatus } from './status.ts';

const BAR_WIDTH = 20;

const gauge = (share: number): string => `${bar(share, BAR_WIDTH)} ${percent(share).padStart(4)}  `;

function contextLine({ limit, pinnedModel, session }: BudgetStatus): string {
  const whose = limit.source === 'window' && pinnedModel ? ` of ${printable(pinnedModel)}` : '';
  const size = `${compact(limit.tokens)} ${limit.source}${whose}`;
  const used = session?.contextTokens;
  return `Context  ${used === undefined ? size : `${gauge(used / limit.tokens)}${compact(used)} of the ${size}`}`;
}

function costLine({ limitUsd, session }: BudgetStatus): string {
  if (!session) return `Cost     ${limitUsd ? `${money(limitUsd)} a session` : 'no limit'}`;
  if (!limitUsd) return `Cost     ${costText(session)}, no limit`;
  return `Cost     ${gauge(session.costUsd / limitUsd)}${costText(session)} of ${money(limitUsd)}`;
}

function behaviour({ warnings, auto }: BudgetStatus): string {
  const warns = warnings ? 'Warns at 50, 70, 85 and 95%.' : 'Warnings are off (budget.warnings).';
  return `${warns} ${auto ? 'Auto is on: 80% of the context folds, and 90% is urgent.' : 'Auto is off.'}`;
}

function nextStep({ limit, limitUsd, auto }: BudgetStatus): string | false {
  if (limit.source === 'window' && !limitUsd)
    return `Next: ${cco('budget set 150k')}, or ${cco('budget set 5usd')}`;
  return !auto && `Next: ${cco('budget auto on')}`;
}

export function renderBudget(status: BudgetStatus, screen: Screen): string {
  const next = nextStep(status);
  return sections(
    lines(contextLine(status), costLine(status)),
    status.session?.leaving && leavingLines(status.session.leaving),
    lines(
      !status.session && 'No session to measure here yet.',
      wrap(behaviour(status), screen.columns),
      next && screen.paint.dim(next),
    ),
  );
}
