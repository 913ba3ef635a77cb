import type { Overview } from '../analysis/overview.ts';
import type { Finding } from '../audit/finding.ts';
import type { UsageRow } from '../ledger/usage-rows.ts';
import { cacheHitRate, type Totals } from '../pricing/totals.ts';
import { partsTable, prose, roughly, savingsLine, unpricedNote, type View, wasteLine } from './analysis.ts';
import { bar, integer, percent, plural } from './format.ts';
import { lines, sections } from './screen.ts';
import { table } from './table.ts';
import { wrap } from './width.ts';

/** What `cco report --json` prints. */
export interface Report extends Overview {
  /** The first and the last day with a request. */
  period: { from: string; to: string } | null;
  /** Requests left out by the default period. */
  olderRequests: number;
  totals: Totals;
  trend: { by: 'day' | 'week' | 'month'; rows: UsageRow[] };
  projects: UsageRow[];
  nextSteps: Finding[];
}

const TOP_ROWS = 5;
const TREND_ROWS = 12;

function spendTable(title: string, rows: UsageRow[], { screen, money }: View): string | false {
  const most = Math.max(...rows.map(({ costUsd }) => costUsd)) || 1;
  return (
    rows.length > 1 &&
    table(
      rows,
      [
        { title, cell: ({ key }) => key, shrink: 'end' },
        { title: 'Cost', cell: ({ costUsd }) => money(costUsd), align: 'right' },
        { title: '', cell: ({ costUsd }) => bar(costUsd / most, 24, '█', ' ').trimEnd(), optional: true },
      ],
      screen,
    )
  );
}

function nextSteps(findings: Finding[], view: View): string {
  const [first] = findings;
  if (!first) return prose(`No advice yet. ${view.prefix}usage has the figures in detail.`, view);
  return lines(
    view.screen.paint.bold('Worth doing next (projected savings)'),
    ...findings.flatMap(({ title, monthlyUsd, fix }, index) => [
      wrap(`${title}: ${roughly(monthlyUsd, view)} a month`, view.screen.columns, '   ', `${index + 1}. `),
      view.screen.paint.dim(wrap(fix.summary, view.screen.columns, '   ')),
    ]),
    `Next: ${view.prefix}audit ${first.id}`,
  );
}

export function renderReport(report: Report, view: View): string {
  const { period, totals, trend, wastedFiles, olderRequests } = report;
  if (!period)
    return prose(`No Claude Code requests found. ${view.prefix}sources shows where cco looked.`, view);
  const days = period.from === period.to ? `on ${period.to}` : `from ${period.from} to ${period.to}`;
  return sections(
    lines(
      view.screen.paint.bold(
        prose(
          `${view.money(totals.costUsd)} at list prices in ${plural(report.sessions, 'session')} ${days}`,
          view,
        ),
      ),
      prose(
        `${plural(totals.requests, 'request')}, cache hit rate ${percent(cacheHitRate(totals))}.${olderRequests > 0 ? ` --all adds ${integer(olderRequests)} from other days.` : ''}`,
        view,
      ),
      wasteLine(report.waste, view),
      savingsLine(report.savings, view),
      unpricedNote(totals.unpricedModels, view),
    ),
    partsTable(report.parts, totals.costUsd, view),
    spendTable(
      { day: 'Day', week: 'Week of', month: 'Month' }[trend.by],
      trend.rows.slice(-TREND_ROWS),
      view,
    ),
    spendTable('Costliest projects', report.projects.slice(0, TOP_ROWS), view),
    wastedFiles.length > 0 &&
      table(
        wastedFiles.slice(0, TOP_ROWS),
        [
          { title: 'Most wasted files', cell: ({ path }) => path, shrink: 'end' },
          { title: 'Waste', cell: ({ totalUsd }) => roughly(totalUsd, view), align: 'right' },
          { title: '', cell: (file) => (file.repeatUsd > file.unusedUsd ? 'repeated' : 'no sign of use') },
        ],
        view.screen,
      ),
    nextSteps(report.nextSteps, view),
  );
}
