import { rmSync } from 'node:fs';
import * as z from 'zod/mini';
import { appliedAt, userSettingsFile } from '../../store/client-settings.ts';
import { readDocument, writeDocument } from '../../store/documents.ts';
import { dataPath, safeName } from '../../store/paths.ts';

const APPLIED_FIX = z.object({
  at: z.number(),
  /** What it changed in cco's own settings. Changes to the client's have their own record. */
  config: z.array(z.object({ key: z.string(), before: z.unknown(), after: z.unknown() })),
  /** How things stood, for when the logs from before the fix have left the period. */
  before: z.optional(z.object({ requests: z.number(), costUsd: z.number(), value: z.number() })),
});

/** What `--apply` did, and when. */
export type AppliedFix = z.infer<typeof APPLIED_FIX>;

/** The name under which a fix's changes to the client's settings are recorded. */
export const ownerOf = (id: string): string => `audit-${id}`;

const fileOf = (id: string): string => dataPath('fixes', `${safeName(id)}.json`);

export function readApplied(id: string): AppliedFix | undefined {
  const stored = readDocument(fileOf(id), (json) => APPLIED_FIX.safeParse(json).data);
  // Earlier versions kept only the record for undoing.
  const at = stored ? undefined : appliedAt(ownerOf(id), userSettingsFile());
  return at === undefined ? stored : { at, config: [] };
}

export function recordApplied(id: string, fix: AppliedFix): void {
  writeDocument(fileOf(id), fix);
}

export function forgetApplied(id: string): void {
  rmSync(fileOf(id), { force: true });
}
