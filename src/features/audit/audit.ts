import { groupBy, sumBy } from '../../base/collections.ts';
import { MIN_REQUESTS, periodOf, perMonth } from '../../command/period.ts';
import { conversationsOf } from '../../context/conversations.ts';
import { findRebuilds, type Rebuild } from '../../context/rebuilds.ts';
import { type RequestRecord, responsesIn } from '../../logs/record.ts';
import { totalsOf } from '../../pricing/totals.ts';
import type { AuditInput } from './check.ts';
import { CHECKS } from './checks/all.ts';
import type { AuditReport, Finding } from './finding.ts';
import { settleOverlaps } from './overlap.ts';
import { type AuditTools, conversationOf } from './reading.ts';
import { transcriptOf } from './transcript.ts';

/** A smaller saving is not worth anyone's time. */
const WORTHWHILE = { usd: 0.25, shareOfSpend: 0.001 };

function billsOf({ requests, pricer }: AuditInput): Map<string, number> {
  const conversations = [...groupBy(requests, conversationOf)];
  return new Map(conversations.map(([key, own]) => [key, totalsOf(own, pricer).costUsd]));
}

function rebuildsByCause(rebuilds: Rebuild[]): AuditReport['cacheRebuilds'] {
  return [...groupBy(rebuilds, ({ cause }) => cause)]
    .map(([cause, own]) => ({
      cause,
      count: own.length,
      tokens: sumBy(own, ({ tokens }) => tokens),
      extraUsd: sumBy(own, ({ extraUsd = 0 }) => extraUsd),
    }))
    .sort((a, b) => b.extraUsd - a.extraUsd);
}

function runChecks(
  input: AuditInput,
  period: AuditReport['period'],
): Pick<AuditReport, 'findings' | 'silent'> {
  const outcomes = CHECKS.map(({ id, run }) => ({
    id,
    outcome: input.requests.length < MIN_REQUESTS ? ('thin-evidence' as const) : run(input),
  }));
  const drafts = outcomes.flatMap(({ id, outcome }) =>
    typeof outcome === 'string' ? [] : { id, ...outcome },
  );
  const findings = settleOverlaps(drafts, billsOf(input))
    .map(({ fix: { id, title, savings: _savings, ...rest }, periodUsd, aloneUsd }): Finding => {
      return { id, title, monthlyUsd: perMonth(periodUsd, period), periodUsd, aloneUsd, ...rest };
    })
    .filter(
      ({ periodUsd }) => periodUsd >= Math.max(WORTHWHILE.usd, input.spendUsd * WORTHWHILE.shareOfSpend),
    )
    .sort((a, b) => b.monthlyUsd - a.monthlyUsd);
  const silent = outcomes
    .filter(({ id }) => !findings.some((finding) => finding.id === id))
    .map(({ id, outcome }) => ({
      id,
      reason: typeof outcome === 'string' ? outcome : ('too-small' as const),
    }));
  return { findings, silent };
}

/** The fixes are Claude Code's, so other agents' requests are left out. */
function isAudited({ agent }: RequestRecord): boolean {
  return agent === 'claude-code';
}

export function audit(given: RequestRecord[], tools: AuditTools): AuditReport {
  const { pricer, now, longTokens } = tools;
  const billed = given.filter(isAudited).sort((a, b) => a.at - b.at);
  const requests = responsesIn(billed);
  const { costUsd: spendUsd, unpricedModels } = totalsOf(billed, pricer);
  const period = periodOf(requests);
  const rebuilds = findRebuilds(requests, pricer);
  const transcripts = Array.from(conversationsOf(requests, pricer, tools.progress), (conversation) => {
    tools.visit?.(conversation);
    return transcriptOf(conversation, tools);
  });
  const { findings, silent } = runChecks(
    { requests, transcripts, rebuilds, pricer, spendUsd, now, longTokens },
    period,
  );
  return {
    period,
    sessions: new Set(requests.map(({ sessionId }) => sessionId)).size,
    requests: requests.length,
    requestsWithoutLog: requests.length - sumBy(transcripts, (one) => one.requests.length),
    spendUsd,
    monthlySpendUsd: perMonth(spendUsd, period),
    monthlySavingUsd: sumBy(findings, ({ monthlyUsd }) => monthlyUsd),
    unpricedModels,
    findings,
    silent,
    cacheRebuilds: rebuildsByCause(rebuilds),
  };
}
