import { UsageError } from '../../base/errors.ts';
import { defineCommand, type Result } from '../../command/command.ts';
import { latestMonth, leftOut } from '../../command/period.ts';
import { ALL_HISTORY, FILTERS, reportView } from '../../command/report-view.ts';
import { type Selection, select, warnOfBadLines } from '../../command/selection.ts';
import { ledByWindows } from '../../command/windows.ts';
import { usageRows } from '../../ledger/usage-rows.ts';
import type { RequestRecord } from '../../logs/record.ts';
import { totalsOf } from '../../pricing/totals.ts';
import { auditOf } from '../audit/index.ts';
import { collectSessions, overviewOf } from '../session/index.ts';
import { type Report, renderReport } from './view.ts';

const NEXT_STEPS = 3;
const MAX_TREND_ROWS = 12;

/** By the finest unit that makes a short table. */
function trendOf(requests: RequestRecord[], { calendar, pricer }: Selection): Report['trend'] {
  const fits = (by: 'day' | 'week'): boolean =>
    new Set(requests.map(({ at }) => calendar[by](at))).size <= MAX_TREND_ROWS;
  const by = (['day', 'week'] as const).find(fits) ?? 'month';
  return { by, rows: usageRows(requests, by, { calendar, pricer }) };
}

export const command = defineCommand({
  usage: '',
  maxArgs: 0,
  options: { all: ALL_HISTORY, ...FILTERS },
  examples: ['cco report', 'cco report --since 7d --project .', 'cco report --all --json'],
  run({ options }, context): Result {
    if (options.all && options.since) throw new UsageError('Give --all or --since, not both.');
    const selection = select({ ...options, agent: ['claude-code'] }, context);
    warnOfBadLines(selection, context);
    const { requests: selected, pricer, calendar } = selection;
    const requests = options.all || options.since ? selected : latestMonth(selected, context.now);
    const to = requests.at(-1)?.at ?? 0;
    const from = requests.find(({ at }) => at > 0)?.at ?? to;
    const sessions = collectSessions(requests, pricer);
    const { findings } = auditOf(requests, context, sessions.add);
    const report: Report = {
      period: requests.length > 0 ? { from: calendar.day(from), to: calendar.day(to) } : null,
      older: leftOut(selected, requests, pricer),
      totals: totalsOf(requests, pricer),
      ...overviewOf(sessions.finish()),
      trend: trendOf(requests, selection),
      projects: usageRows(requests, 'project', { calendar, pricer }),
      nextSteps: findings.filter(({ fix }) => !fix.applied).slice(0, NEXT_STEPS),
    };
    const view = reportView(context, selection, options);
    return ledByWindows({ data: report, text: renderReport(report, view) }, options.input, context, view);
  },
});
