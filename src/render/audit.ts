import type { AuditReport, Evidence, Example, Finding } from '../audit/finding.ts';
import { printable } from '../base/text.ts';
import type { Money } from './currency.ts';
import { compact, duration, integer, percent, plural } from './format.ts';
import { lines, type Screen, sections } from './screen.ts';
import { type Column, table } from './table.ts';
import { wrap } from './width.ts';

interface View {
  screen: Screen;
  money: Money;
  /** What to type to open a finding. */
  commandFor(id: string): string;
}

const UNITS: Record<Exclude<Evidence['unit'], 'usd'>, (value: number) => string> = {
  tokens: (value) => `${compact(value)} tokens`,
  count: integer,
  share: percent,
  ms: duration,
};

const SILENCES: Record<AuditReport['silent'][number]['reason'], string> = {
  'thin-evidence': 'there is too little evidence',
  'nothing-found': 'nothing was found',
  'too-small': 'the saving is too small to act on',
};

const paragraph = (text: string, screen: Screen, indent = '', first: string = indent): string =>
  wrap(printable(text), Math.min(screen.columns, 110), indent, first);

function showEvidence({ value, unit, estimated }: Evidence, money: Money): string {
  return `${estimated ? '~' : ''}${unit === 'usd' ? money(value) : UNITS[unit](value)}`;
}

function basis({ period, sessions, spendUsd }: AuditReport, money: Money): string {
  const seen = `${money(spendUsd)} in ${plural(sessions, 'session')}`;
  if (!period) return `Based on ${seen}, at list prices.`;
  const dates = `${period.from.slice(0, 10)} to ${period.to.slice(0, 10)}`;
  return `Projected from ${seen}, ${dates}, counted as ${period.days} days, at list prices.`;
}

function caveats({ unpricedModels, requestsWithoutLog, cacheRebuilds }: AuditReport, money: Money): string[] {
  const causes = cacheRebuilds.map(({ cause, extraUsd }) => `${cause} ${money(extraUsd)}`);
  return [
    causes.length > 0 && `Cache rebuilds by cause: ${causes.join(', ')}.`,
    unpricedModels.length > 0 && `Left out, with no known price: ${unpricedModels.join(', ')}.`,
    requestsWithoutLog > 0 &&
      `For ${plural(requestsWithoutLog, 'request')} whose log is gone or too large, only token counts were examined.`,
  ].filter((line) => typeof line === 'string');
}

function headline(report: AuditReport, money: Money): string {
  const { findings, monthlySavingUsd, monthlySpendUsd, silent, requests } = report;
  if (findings.length > 0) {
    const share = percent(monthlySavingUsd / monthlySpendUsd);
    return `${plural(findings.length, 'fix', 'fixes')} could save ~${money(monthlySavingUsd)} of ~${money(monthlySpendUsd)} a month (${share}).`;
  }
  return silent.every(({ reason }) => reason === 'thin-evidence')
    ? `Too little evidence to advise on: ${plural(requests, 'request')} so far.`
    : 'Nothing worth fixing was found.';
}

export function renderAudit(
  report: AuditReport,
  olderRequests: number,
  { screen, money, commandFor }: View,
): string {
  if (report.requests === 0) return 'No Claude Code requests to audit. "cco sources" lists the logs found.';
  const { paint } = screen;
  const older = olderRequests > 0 ? [`--all adds ${plural(olderRequests, 'older request')}.`] : [];
  const next = report.findings.find(({ fix }) => !fix.applied);
  const columns: Column<Finding>[] = [
    { title: 'A month', cell: ({ monthlyUsd }) => `~${money(monthlyUsd)}`, align: 'right' },
    { title: 'ID', cell: ({ id }) => id, paint: (text) => paint.cyan(text) },
    { title: 'Confidence', cell: ({ confidence }) => confidence },
    {
      title: 'Finding',
      cell: ({ title, fix }) => (fix.applied ? `Applied: ${title}` : title),
      shrink: 'start',
    },
  ];
  return sections(
    paint.bold(paragraph(headline(report, money), screen)),
    report.findings.length > 0 && table(report.findings, columns, screen),
    paint.dim(
      lines(
        ...[basis(report, money), ...caveats(report, money), ...older].map((note) => paragraph(note, screen)),
      ),
    ),
    next && `Next: ${printable(commandFor(next.id))}`,
  );
}

function renderExamples(examples: Example[], { screen, money }: View): string {
  const columns: (Column<Example> | false)[] = [
    { title: 'Cost', cell: ({ costUsd }) => `~${money(costUsd)}`, align: 'right' },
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
    { title: '', cell: ({ note = '' }) => note, shrink: 'start' },
  ];
  return table(
    examples,
    columns.filter((column) => column !== false),
    screen,
    '  ',
  );
}

export function renderFinding(finding: Finding, report: AuditReport, view: View): string {
  const { screen, money, commandFor } = view;
  const { paint } = screen;
  const { id, fix, monthlyUsd, periodUsd, aloneUsd } = finding;
  const evidence: Column<Evidence>[] = [
    { title: '', cell: ({ label }) => label, shrink: 'start' },
    { title: '', cell: (one) => showEvidence(one, money), align: 'right' },
  ];
  const alone = money(aloneUsd) === money(periodUsd) ? '' : `, or ~${money(aloneUsd)} with no other fix made`;
  const method = `${finding.method} That is ~${money(periodUsd)} in the period${alone}. ${basis(report, money)}`;
  return sections(
    lines(
      paint.bold(paragraph(finding.title, screen)),
      `A fix could save ~${money(monthlyUsd)} a month (${finding.confidence} confidence).`,
    ),
    table(finding.evidence, evidence, screen, '  '),
    renderExamples(finding.examples, view),
    lines(
      paint.bold(paragraph(`Fix: ${fix.summary}`, screen)),
      ...fix.steps.map((step, index) => paragraph(step, screen, '     ', `  ${index + 1}. `)),
    ),
    paint.dim(paragraph(method, screen)),
    fix.applied && 'Your settings have this fix now.',
    fix.settings && !fix.applied && `Next: ${printable(commandFor(id))} --apply`,
  );
}

export function renderSilence({ id, reason }: AuditReport['silent'][number]): string {
  return `No advice on ${id}: ${SILENCES[reason]}.`;
}
