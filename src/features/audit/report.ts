import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { Context } from '../../command/command.ts';
import type { Conversation } from '../../context/conversations.ts';
import type { RequestRecord } from '../../logs/record.ts';
import { createPricer } from '../../pricing/pricer.ts';
import { previewSettings, type SettingChange, userSettingsFile } from '../../store/client-settings.ts';
import { findInstructionFiles } from '../claudemd/index.ts';
import { foldSaving } from '../simulate/index.ts';
import { audit } from './audit.ts';
import type { AuditReport } from './finding.ts';

/** None for a project that is not on this machine: today's files say nothing about its sessions. */
function instructionsOf(project: string): { path: string; chars: number }[] {
  if (!isAbsolute(project) || !existsSync(project)) return [];
  return findInstructionFiles(project).flatMap(({ path, chars, always }) => (always ? { path, chars } : []));
}

function isInPlace(changes: SettingChange[]): boolean {
  try {
    return previewSettings(userSettingsFile(), changes).length === 0;
  } catch {
    // Damaged settings must not stop a report. --apply names the fault.
    return false;
  }
}

/** Audits some requests, with the parts that live in the layers above the audit. */
export function auditOf(
  requests: RequestRecord[],
  { config, now, progress }: Pick<Context, 'config' | 'now' | 'progress'>,
  visit?: (conversation: Conversation) => void,
): AuditReport {
  const pricer = createPricer(config);
  // What a fold saves on expiry belongs to the cache findings.
  const bySize = { ...config, 'fold.onExpiry': false };
  const report = audit(requests, {
    pricer,
    now,
    longTokens: config['fold.atTokens'],
    anomalyLimits: { minTokens: config['anomaly.minTokens'], factor: config['anomaly.factor'] },
    foldSaving: (thread, isOwn) => foldSaving(thread, isOwn, pricer, bySize),
    instructionsOf,
    progress,
    visit,
  });
  for (const { fix } of report.findings) if (fix.settings) fix.applied = isInPlace(fix.settings);
  return report;
}
