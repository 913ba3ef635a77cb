import { sumBy } from '../../base/collections.ts';
import type { Older } from '../../command/period.ts';
import {
  isUnpriced,
  nextLine,
  nothingFound,
  olderNote,
  prose,
  type ReportView,
  roughly,
  unpricedNote,
} from '../../command/wording.ts';
import { compact, percent, plural } from '../../terminal/format.ts';
import { lines, sections } from '../../terminal/screen.ts';
import { type Column, table } from '../../terminal/table.ts';
import { displayWidth } from '../../terminal/width.ts';
import { showEvidence } from './evidence-view.ts';
import type { AuditReport, Evidence, Example, Finding } from './finding.ts';

const SILENCES: Record<AuditReport['silent'][number]['reason'], string> = {
  'thin-evidence': 'there is too little evidence',
  'nothing-found': 'nothing was found',
  'too-small': 'the saving is too small to act on',
};

function basis({ period, sessions, spendUsd }: AuditReport, { money, calendar }: ReportView): string {
  const seen = `${money(spendUsd)} at API prices for ${plural(sessions, 'session')}`;
  if (!period) return seen;
  const days = new Set([period.from, period.to].map((at) => calendar.day(Date.parse(at))));
  return `${seen}, ${[...days].join(' to ')}`;
}

const scaling = ({ period }: AuditReport): string =>
  period ? ` A month is scaled from ${period.days} days.` : '';

function notes(report: AuditReport, view: ReportView): string[] {
  const { findings, requestsWithoutLog, cacheRebuilds, spendUsd } = report;
  const savedUsd = sumBy(findings, ({ periodUsd }) => periodUsd);
  const saving =
    findings.length > 0
      ? ` The fixes would have saved ${roughly(savedUsd, view)} of that.${scaling(report)}`
      : '';
  const causes = cacheRebuilds.flatMap(({ cause, extraUsd }) =>
    extraUsd > 0 ? `${cause} ${view.money(extraUsd)}` : [],
  );
  return [
    spendUsd > 0 && `Based on ${basis(report, view)}.${saving}`,
    causes.length > 0 && `Cache rebuilds by cause: ${causes.join(', ')}.`,
    requestsWithoutLog > 0 &&
      `For ${plural(requestsWithoutLog, 'request')} with no log to read, only token counts were examined.`,
  ].filter((line) => typeof line === 'string');
}

function headline(report: AuditReport, view: ReportView): string {
  const { findings, monthlySavingUsd, monthlySpendUsd, silent, requests, spendUsd, unpricedModels } = report;
  if (isUnpriced({ costUsd: spendUsd, unpricedModels })) return 'No advice without a price.';
  if (findings.length > 0) {
    const share = percent(monthlySavingUsd / monthlySpendUsd);
    return `${plural(findings.length, 'fix', 'fixes')} could save ${roughly(monthlySavingUsd, view)} of ${roughly(monthlySpendUsd, view)} a month (${share}).`;
  }
  return silent.every(({ reason }) => reason === 'thin-evidence')
    ? `Too little evidence to advise on: ${plural(requests, 'request')} so far.`
    : 'Nothing worth fixing was found.';
}

const titleOf = ({ title, fix }: Finding): string => (fix.applied ? `Applied: ${title}` : title);

/** A table where it fits; on a narrow screen, two lines for each finding, so that no title is cut. */
function ranking(findings: Finding[], view: ReportView): string {
  const { paint, columns } = view.screen;
  const monthly: Column<Finding> = {
    title: 'A month',
    cell: ({ monthlyUsd }) => roughly(monthlyUsd, view),
    align: 'right',
  };
  const wide = table(
    findings,
    [
      monthly,
      { title: 'ID', cell: ({ id }) => id, paint: (text) => paint.cyan(text) },
      { title: 'Confidence', cell: ({ confidence }) => confidence },
      { title: 'Finding', cell: titleOf },
    ],
    view.screen,
  );
  if (wide.split('\n').every((line) => displayWidth(line) <= columns)) return wide;
  const rows = findings.flatMap((finding) => [
    { usd: monthly.cell(finding), text: titleOf(finding) },
    { usd: '', text: `${finding.id}, ${finding.confidence} confidence` },
  ]);
  return table(
    rows,
    [
      { title: 'A month', cell: ({ usd }) => usd, align: 'right' },
      {
        title: 'Finding',
        cell: ({ text }) => text,
        shrink: 'start',
        paint: (text, { usd }) => (usd ? text : paint.dim(text)),
      },
    ],
    view.screen,
  );
}

export function renderAudit(report: AuditReport, older: Older, view: ReportView): string {
  if (report.requests === 0) return nothingFound(view);
  const { paint } = view.screen;
  const next = report.findings.find(({ fix }) => !fix.applied);
  return sections(
    lines(
      paint.bold(prose(headline(report, view), view)),
      olderNote(older, view),
      unpricedNote(report.unpricedModels, view),
    ),
    report.findings.length > 0 && ranking(report.findings, view),
    lines(...notes(report, view).map((note) => paint.dim(prose(note, view)))),
    next && nextLine(`audit ${next.id}${view.filters}`),
  );
}

function renderExamples(examples: Example[], view: ReportView): string | false {
  const columns: (Column<Example> | false)[] = [
    { title: 'Cost', cell: ({ costUsd }) => roughly(costUsd, view), align: 'right' },
    examples.some(({ tokens }) => tokens) && {
      title: 'Tokens',
      cell: ({ tokens = 0 }) => compact(tokens),
      align: 'right',
    },
    { title: 'Where', cell: ({ subject }) => subject, shrink: 'end' },
    examples.some(({ sessionId }) => sessionId) && {
      title: 'Session',
      cell: ({ sessionId = '' }) => sessionId.slice(0, 8),
    },
  ];
  if (examples.length === 0) return false;
  const shown = columns.filter((column) => column !== false);
  const noteColumn: Column<Example> = { title: '', cell: ({ note = '' }) => note };
  const unbounded = { ...view.screen, columns: Number.POSITIVE_INFINITY };
  const beside = table(examples, [...shown, noteColumn], unbounded, '  ');
  if (beside.split('\n').every((line) => displayWidth(line) <= view.screen.columns)) return beside;
  // Notes that do not fit beside their rows go under them, whole.
  const [heading, ...rows] = table(examples, shown, view.screen, '  ').split('\n');
  const under = ({ note }: Example): string | false =>
    !!note && view.screen.paint.dim(prose(note, view, '      '));
  return lines(heading, ...examples.flatMap((example, index) => [rows[index], under(example)]));
}

export function renderFinding(finding: Finding, report: AuditReport, view: ReportView): string {
  const { screen, money } = view;
  const { paint } = screen;
  const { id, fix, monthlyUsd, periodUsd, aloneUsd } = finding;
  const evidence: Column<Evidence>[] = [
    { title: '', cell: ({ label }) => label, shrink: 'start' },
    { title: '', cell: (one) => showEvidence(one, money), align: 'right' },
  ];
  const alone =
    money(aloneUsd) === money(periodUsd) ? '' : ` (${roughly(aloneUsd, view)} with no other fix made)`;
  const method = `${finding.method} That is ${roughly(periodUsd, view)}${alone} of ${basis(report, view)}.${scaling(report)}`;
  return sections(
    lines(
      paint.bold(prose(finding.title, view)),
      prose(
        `A fix could save ${roughly(monthlyUsd, view)} a month (${finding.confidence} confidence).`,
        view,
      ),
    ),
    table(finding.evidence, evidence, screen, '  '),
    renderExamples(finding.examples, view),
    lines(
      paint.bold(prose(`Fix: ${fix.summary}`, view)),
      ...fix.steps.map((step, index) => prose(step, view, '     ', `  ${index + 1}. `)),
    ),
    paint.dim(prose(method, view)),
    fix.applied && 'Your settings have this fix now.',
    fix.settings && !fix.applied && nextLine(`audit ${id}${view.filters} --apply`),
  );
}

export function renderSilence({ id, reason }: AuditReport['silent'][number]): string {
  return `No advice on ${id}: ${SILENCES[reason]}.`;
}
