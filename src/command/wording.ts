import { printable } from '../base/text.ts';
import { PART_NAMES } from '../features/session/part-names.ts';
import type { Savings } from '../features/session/savings.ts';
import type { Waste } from '../features/session/sessions.ts';
import type { Part } from '../features/session/tally.ts';
import { costText } from '../features/usage/summary-view.ts';
import type { Calendar } from '../ledger/calendar.ts';
import type { Totals } from '../pricing/totals.ts';
import type { Money } from '../terminal/currency.ts';
import { bar, percent, plural } from '../terminal/format.ts';
import type { Screen } from '../terminal/screen.ts';
import { table } from '../terminal/table.ts';
import { wrap } from '../terminal/width.ts';
import type { Older } from './period.ts';

export interface View {
  screen: Screen;
  money: Money;
}

/** For a report on a selection of requests. */
export interface ReportView extends View {
  /** The options that make another report cover the same requests, each after a space. */
  filters: string;
  isFiltered: boolean;
  calendar: Calendar;
}

export type Cost = Pick<Totals, 'costUsd' | 'unpricedModels'>;

/** Longer lines are hard to read. */
const MAX_PROSE_COLUMNS = 110;

export function prose(text: string, { screen }: View, indent = '', firstIndent: string = indent): string {
  return wrap(printable(text), Math.min(screen.columns, MAX_PROSE_COLUMNS), indent, firstIndent);
}

export const roughly = (usd: number, { money }: View): string => `~${money(usd)}`.replace('~<', '<');

/** Every amount would be a false zero. */
export const isUnpriced = ({ costUsd, unpricedModels }: Cost): boolean =>
  costUsd === 0 && unpricedModels.length > 0;

export function spent(cost: Cost, { money }: View): string {
  return isUnpriced(cost) ? 'No known price' : `${costText(cost as Totals, money)} at API prices`;
}

export function nothingFound(view: ReportView): string {
  const text = view.isFiltered
    ? 'No Claude Code requests match those options.'
    : `No Claude Code requests found. "cco sources" shows where cco looked.`;
  return prose(text, view);
}

export function olderNote({ requests, sessions, costUsd }: Older, view: View): string | false {
  const more = sessions > 0 ? plural(sessions, 'more session') : plural(requests, 'more request');
  const cost = costUsd > 0 ? ` (${view.money(costUsd)})` : '';
  return (
    requests > 0 &&
    prose(`This covers the 30 days up to your latest request; --all adds ${more}${cost}.`, view)
  );
}

/** One line however long, so that it can be copied. */
export const nextLine = (command: string): string => printable(`Next: cco ${command}`);

export function unpricedNote(models: string[], view: View): string | false {
  const fix = `"cco config set pricing.models", or an alias with pricing.aliases`;
  return (
    models.length > 0 &&
    prose(`The cost is incomplete: no price is known for ${models.join(', ')}. Add one with ${fix}.`, view)
  );
}

export function partsTable(parts: Record<Part, number>, costUsd: number, view: View): string | false {
  const rows = (Object.entries(parts) as [Part, number][])
    .filter(([, usd]) => usd > 0)
    .sort((a, b) => b[1] - a[1]);
  const most = rows[0]?.[1] ?? 1;
  return (
    rows.length > 0 &&
    table(
      rows,
      [
        { title: 'Where it went', cell: ([part]) => PART_NAMES[part] },
        { title: 'Cost', cell: ([, usd]) => roughly(usd, view), align: 'right' },
        { title: 'Share', cell: ([, usd]) => percent(usd / costUsd), align: 'right' },
        {
          title: '',
          cell: ([, usd]) => bar(usd / most, 20, '█', ' ').trimEnd(),
          optional: true,
          paint: view.screen.paint.cyan,
        },
      ],
      view.screen,
    )
  );
}

export function wasteLine({ unusedUsd, repeatUsd }: Waste, view: View): string {
  const kinds = [
    unusedUsd > 0 && `${roughly(unusedUsd, view)} on files with no sign of use`,
    repeatUsd > 0 && `${roughly(repeatUsd, view)} on identical re-reads`,
  ].filter(Boolean);
  return prose(`Waste: ${kinds.join(', ') || 'none found in file reads'}.`, view);
}

export function savingsLine({ netUsd, withheldReads, folds, overheadUsd }: Savings, view: View): string {
  const means = [
    folds > 0 && plural(folds, 'fold'),
    withheldReads > 0 && plural(withheldReads, 'withheld read'),
  ]
    .filter(Boolean)
    .join(' and ');
  const own = roughly(overheadUsd, view);
  if (!means)
    return prose(`Saved by cco: nothing yet${overheadUsd > 0 ? `; its own text cost ${own}` : ''}.`, view);
  if (netUsd >= 0)
    return prose(
      `Saved by cco: ${roughly(netUsd, view)} from ${means}, after its own costs of ${own}.`,
      view,
    );
  const payback = folds > 0 ? ' A fold pays back over the requests after it.' : '';
  return prose(
    `Saved by cco: a net loss of ${roughly(-netUsd, view)} so far, from ${means}.${payback}`,
    view,
  );
}
