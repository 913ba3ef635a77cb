import { join } from 'node:path';
import { sumBy } from '../src/base/collections.ts';
import { exceededBaseline, type SizedResult } from '../src/features/audit/anomaly.ts';
import { auditOf } from '../src/features/audit/report.ts';
import { findClaudeLogs } from '../src/logs/claude/discover.ts';
import { readRequests } from '../src/logs/claude/read-requests.ts';
import { readThreads } from '../src/logs/claude/read-threads.ts';
import type { Thread } from '../src/logs/thread.ts';
import { estimateTokens } from '../src/pricing/tokens.ts';
import { defaultConfig } from '../src/store/config.ts';
import { report, unpackCorpus } from './support.ts';

const config = defaultConfig();
const limits = { minTokens: config['anomaly.minTokens'], factor: config['anomaly.factor'] };
const logs = findClaudeLogs([join(unpackCorpus(), 'claude', 'projects')]);

function countAnomalies({ steps, agentId, sessionId }: Thread): {
  sessionId: string;
  calls: number;
  anomalies: number;
  isMain: boolean;
} {
  const earlier: SizedResult[] = [];
  let model: string | undefined;
  let anomalies = 0;
  for (const step of steps) {
    if (step.kind === 'response') model = step.request.model;
    if (step.kind !== 'result' || !step.call) continue;
    const result = { tool: step.call.name, tokens: estimateTokens(step.text.length, model) };
    if (exceededBaseline(result, earlier, limits) !== undefined) anomalies++;
    earlier.push(result);
  }
  return { sessionId, calls: earlier.length, anomalies, isMain: agentId === undefined };
}

const counted = logs.flatMap((log) => readThreads(log).map(countAnomalies));
const calls = sumBy(counted, (one) => one.calls);
const notified = new Set(
  counted.filter((one) => one.isMain && one.anomalies > 0).map((one) => one.sessionId),
);
const audited = auditOf(readRequests(logs), { config, now: Date.now(), progress: () => {} });

report(
  `Anomalies in 1,000 tool calls (of ${calls})`,
  (1000 * sumBy(counted, (one) => one.anomalies)) / calls,
  '',
  { max: 10 },
);
report(`Sessions with a notice (of ${audited.sessions})`, (100 * notified.size) / audited.sessions, '%');
report(
  'All findings together, of the spend',
  (100 * audited.monthlySavingUsd) / audited.monthlySpendUsd,
  '%',
  { max: 100 },
);
for (const { id, periodUsd } of audited.findings)
  report(`  ${id}`, (100 * periodUsd) / audited.spendUsd, '%');
report(
  'Cache rebuilds, of the spend',
  (100 * sumBy(audited.cacheRebuilds, (one) => one.extraUsd)) / audited.spendUsd,
  '%',
);
