import { overviewOf } from '../../analysis/overview.ts';
import { collectSessions } from '../../analysis/sessions.ts';
import { latestMonth } from '../../audit/period.ts';
import { UsageError } from '../../base/errors.ts';
import { DAY } from '../../base/time.ts';
import { usageRows } from '../../ledger/usage-rows.ts';
import { totalsOf } from '../../pricing/totals.ts';
import { type Report, renderReport } from '../../render/report.ts';
import { auditOf } from '../audit-report.ts';
import { defineCommand, type Result } from '../command.ts';
import { SELECTION_OPTIONS, select } from '../selection.ts';

const { agent: _agent, ...FILTERS } = SELECTION_OPTIONS;
const NEXT_STEPS = 3;

function trendUnit(days: number): Report['trend']['by'] {
  if (days < 11) return 'day';
  return days < 77 ? 'week' : 'month';
}

export const command = defineCommand({
  usage: '',
  maxArgs: 0,
  options: { all: { help: 'All history, not the 30 days up to your latest request' }, ...FILTERS },
  examples: ['cco report', 'cco report --since 7d --project .', 'cco report --all --json'],
  run({ options }, context): Result {
    if (options.all && options.since) throw new UsageError('Give --all or --since, not both.');
    const {
      requests: selected,
      pricer,
      calendar,
      money,
    } = select({ ...options, agent: ['claude-code'] }, context);
    const requests = options.all || options.since ? selected : latestMonth(selected, context.now);
    const to = requests.at(-1)?.at ?? 0;
    const from = requests.find(({ at }) => at > 0)?.at ?? to;
    const by = trendUnit((to - from) / DAY);
    const sessions = collectSessions(requests, pricer);
    const { findings } = auditOf(requests, context, sessions.add);
    const report: Report = {
      period: requests.length > 0 ? { from: calendar.day(from), to: calendar.day(to) } : null,
      olderRequests: selected.length - requests.length,
      totals: totalsOf(requests, pricer),
      ...overviewOf(sessions.finish()),
      trend: { by, rows: usageRows(requests, by, { calendar, pricer }) },
      projects: usageRows(requests, 'project', { calendar, pricer }),
      nextSteps: findings.filter(({ fix }) => !fix.applied).slice(0, NEXT_STEPS),
    };
    const view = { screen: context.screen, money, prefix: context.session ? '/cco-' : 'cco ' };
    return { data: report, text: renderReport(report, view) };
  },
});
