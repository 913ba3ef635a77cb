import { UsageError, UserError } from '../../base/errors.ts';
import { cco } from '../../base/mention.ts';
import { defineCommand, type Result } from '../../command/command.ts';
import { latestMonth, leftOut } from '../../command/period.ts';
import { ALL_HISTORY, FILTERS, reportView } from '../../command/report-view.ts';
import { select, warnOfBadLines } from '../../command/selection.ts';
import { oneOf } from '../../command/suggest.ts';
import { nothingFound } from '../../command/wording.ts';
import { CHECKS } from './checks/all.ts';
import { applyFix, undoFix } from './fix.ts';
import { auditOf } from './report.ts';
import { renderAudit, renderFinding, renderSilence } from './view.ts';

const IDS = CHECKS.map(({ id }) => id);

export const command = defineCommand({
  usage: '[ID]',
  maxArgs: 1,
  options: {
    apply: { help: "Preview the finding's fix to your settings, and make it if you agree" },
    yes: { help: 'With --apply, do not ask' },
    undo: { help: "Take the finding's fix back" },
    all: ALL_HISTORY,
    ...FILTERS,
  },
  examples: [
    'cco audit',
    'cco audit long-context',
    'cco audit --since 7d --project .',
    'cco audit unused-skills --apply',
    'cco audit unused-skills --undo',
  ],
  async run({ args: [typed], options }, context): Promise<Result> {
    const { apply, undo, yes = false, all, since } = options;
    const id = typed === undefined ? undefined : oneOf(typed, IDS, 'finding');
    if (apply && undo) throw new UsageError('Give --apply or --undo, not both.');
    if ((apply || undo) && !id) throw new UsageError(`Name the finding; "${cco('audit')}" lists them.`);
    if (yes && !apply && !undo) throw new UsageError('--yes goes with --apply.');
    if (all && since) throw new UsageError('Give --all or --since, not both.');
    if (id && undo) return undoFix(id, context);

    const selection = select({ ...options, agent: ['claude-code'] }, context);
    warnOfBadLines(selection, context);
    const { requests, pricer } = selection;
    const audited = all || since ? requests : latestMonth(requests, context.now);
    const report = auditOf(audited, context);
    const view = reportView(context, selection, options);
    if (!id) return { data: report, text: renderAudit(report, leftOut(requests, audited, pricer), view) };

    const { period } = report;
    const finding = report.findings.find((one) => one.id === id);
    if (finding && apply) return applyFix(finding, yes, context);
    if (finding) return { data: { period, finding }, text: renderFinding(finding, report, view) };
    const reason = report.silent.find((one) => one.id === id)?.reason ?? 'nothing-found';
    if (apply) throw new UserError(renderSilence({ id, reason }));
    const text = report.requests > 0 ? renderSilence({ id, reason }) : nothingFound(view);
    return { data: { period, silent: { id, reason } }, text };
  },
});
