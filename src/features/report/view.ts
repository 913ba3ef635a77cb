import type { Older } from '../../command/period.ts';
import {
  costText,
  isUnpriced,
  nextLine,
  nothingFound,
  olderNote,
  prose,
  type ReportView,
  roughly,
  spent,
  unpricedNote,
} from '../../command/wording.ts';
import type { UsageRow } from '../../ledger/usage-rows.ts';
import { cacheHitRate, type Totals } from '../../pricing/totals.ts';
import { bar, percent, plural } from '../../terminal/format.ts';
import { lines, sections } from '../../terminal/screen.ts';
import { table } from '../../terminal/table.ts';
import type { Finding } from '../audit/index.ts';
import { type Overview, partsTable, savingsLine, wasteLine, wasteTables } from '../session/index.ts';

/** What `cco report --json` prints. */
export interface Report extends Overview {
  /** The first and the last day with a request. */
  period: { from: string; to: string } | null;
  older: Older;
  totals: Totals;
  trend: { by: 'day' | 'week' | 'month'; rows: UsageRow[] };
  projects: UsageRow[];
  nextSteps: Finding[];
}

const TOP_ROWS = 5;

function spendTable(title: string, rows: UsageRow[], { screen, money }: ReportView): string | false {
  const most = Math.max(...rows.map(({ costUsd }) => costUsd)) || 1;
  return (
    rows.length > 1 &&
    table(
      rows,
      [
        { title, cell: ({ key }) => key, shrink: 'end' },
        { title: 'Cost', cell: (row) => costText(row, money), align: 'right' },
        {
          title: '',
          cell: ({ costUsd }) => bar(costUsd / most, 20, '█', ' ').trimEnd(),
          optional: true,
          paint: screen.paint.cyan,
        },
      ],
      screen,
    )
  );
}

function nextSteps(findings: Finding[], view: ReportView): string {
  const [first] = findings;
  if (!first) return nextLine(`usage${view.filters.replace(' --all', '')}, for the figures in detail`);
  return sections(
    lines(
      view.screen.paint.bold('Worth doing next (projected savings)'),
      ...findings.flatMap(({ title, monthlyUsd, fix }, index) => [
        prose(`${title}: ${roughly(monthlyUsd, view)} a month`, view, '   ', `${index + 1}. `),
        view.screen.paint.dim(prose(fix.summary, view, '   ')),
      ]),
    ),
    nextLine(`audit ${first.id}${view.filters}`),
  );
}

export function renderReport(report: Report, view: ReportView): string {
  const { period, totals, trend } = report;
  if (!period) return nothingFound(view);
  const days = period.from === period.to ? period.to : `${period.from} to ${period.to}`;
  return sections(
    lines(
      view.screen.paint.bold(
        prose(`${spent(totals, view)} for ${plural(report.sessions, 'session')}, ${days}`, view),
      ),
      olderNote(report.older, view),
      `${plural(totals.requests, 'request')}. Cache hit rate: ${percent(cacheHitRate(totals))}.`,
      !isUnpriced(totals) && lines(wasteLine(report.waste, view), savingsLine(report.savings, view)),
      unpricedNote(totals.unpricedModels, view),
    ),
    partsTable(report.parts, totals.costUsd, view),
    spendTable({ day: 'Day', week: 'Week of', month: 'Month' }[trend.by], trend.rows, view),
    spendTable('Costliest projects', report.projects.slice(0, TOP_ROWS), view),
    wasteTables(report.wastedFiles, view),
    nextSteps(report.nextSteps, view),
  );
}
