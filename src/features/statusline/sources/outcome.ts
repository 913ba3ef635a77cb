import { MINUTE } from '../../../base/time.ts';
import { fileSize } from '../../../logs/tail.ts';
import { safeName } from '../../../store/paths.ts';
import { cachePath, readCache } from './cache-file.ts';
import type { Job } from './jobs.ts';

/** Both are estimates. */
export interface Outcome {
  savedUsd: number;
  wastedUsd: number;
}

export interface OutcomeSnapshot {
  at: number;
  tookMs: number;
  logBytes: number;
  outcome: Outcome;
}

/** Judging a session takes its whole log, so that happens seldom, and for at most a hundredth of the time. */
const FRESH_MS = 2 * MINUTE;
const REST_FACTOR = 100;

export const outcomeFile = (sessionId: string): string =>
  cachePath('outcomes', `${safeName(sessionId)}.json`);

/** What `cco session` said of savings and waste when a worker last asked. */
export function sessionOutcome(
  sessionId: string,
  log: string,
  now: number,
  defer: (job: Job) => void,
): Outcome | undefined {
  const {
    at = 0,
    tookMs = 0,
    logBytes = 0,
    outcome,
  } = readCache<OutcomeSnapshot>(outcomeFile(sessionId)) ?? {};
  const isDue = Math.abs(now - at) > Math.max(FRESH_MS, tookMs * REST_FACTOR);
  if (isDue && fileSize(log) !== logBytes) defer({ kind: 'outcome', sessionId, log });
  return outcome;
}
