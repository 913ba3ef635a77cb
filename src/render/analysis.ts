import type { Savings } from '../analysis/savings.ts';
import type { Waste } from '../analysis/sessions.ts';
import type { Part } from '../analysis/tally.ts';
import { printable } from '../base/text.ts';
import type { Money } from './currency.ts';
import { bar, percent, plural } from './format.ts';
import type { Screen } from './screen.ts';
import { table } from './table.ts';
import { wrap } from './width.ts';

export interface View {
  screen: Screen;
  money: Money;
  /** What comes before a command's name where the user is: `cco ` or `/cco-`. */
  prefix: string;
}

const PART_NAMES: Record<Part, string> = {
  prefix: 'System prompt and tools',
  words: 'Prompts and replies',
  thinking: 'Thinking',
  input: 'Tool inputs',
  result: 'Tool results',
  attachment: 'Skill lists, client notes',
  other: 'Web searches, extra calls',
  unread: 'No log to read',
};

export const prose = (text: string, { screen }: View): string => wrap(printable(text), screen.columns);

export const roughly = (usd: number, { money }: View): string => `~${money(usd)}`.replace('~<', '<');

export function unpricedNote(models: string[], view: View): string | false {
  return (
    models.length > 0 &&
    prose(
      `Costs are incomplete: no price for ${models.join(', ')}. Add one with ${view.prefix}config set pricing.models.`,
      view,
    )
  );
}

export function partsTable(parts: Record<Part, number>, costUsd: number, view: View): string | false {
  const rows = (Object.entries(parts) as [Part, number][])
    .filter(([, usd]) => usd > 0)
    .sort((a, b) => b[1] - a[1]);
  return (
    rows.length > 0 &&
    table(
      rows,
      [
        { title: 'Where it went', cell: ([part]) => PART_NAMES[part] },
        { title: 'Cost', cell: ([, usd]) => roughly(usd, view), align: 'right' },
        { title: 'Share', cell: ([, usd]) => percent(usd / costUsd), align: 'right' },
        { title: '', cell: ([, usd]) => bar(usd / costUsd, 24, '█', ' ').trimEnd(), optional: true },
      ],
      view.screen,
    )
  );
}

export function wasteLine({ unusedUsd, repeatUsd, totalUsd }: Waste, view: View): string {
  if (totalUsd === 0) return 'Waste: none found in file reads.';
  return prose(
    `Waste: ${roughly(unusedUsd, view)} on files with no sign of use, ${roughly(repeatUsd, view)} on repeated reads.`,
    view,
  );
}

export function savingsLine({ netUsd, withheldReads, folds, overheadUsd }: Savings, view: View): string {
  if (withheldReads + folds + overheadUsd === 0) return 'Saved by cco: nothing yet.';
  const means = `${plural(withheldReads, 'read')} withheld, ${plural(folds, 'fold')}`;
  const amount = netUsd < 0 ? `a net loss of ${roughly(-netUsd, view)}` : `${roughly(netUsd, view)} net`;
  return prose(`Saved by cco: ${amount} (${means}; its own costs were ${roughly(overheadUsd, view)}).`, view);
}
