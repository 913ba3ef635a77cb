import { projectRoot } from '../../../base/repository.ts';
import { HOUR } from '../../../base/time.ts';
import { changedAt } from '../../../logs/tail.ts';
import { listFolder } from '../../../store/files.ts';
import { safeName } from '../../../store/paths.ts';
import type { Payload } from '../payload.ts';
import { cachePath, pruneCache, readCache, writeCacheDocument } from './cache-file.ts';

const payloadFile = (sessionId: string): string => cachePath('payloads', `${safeName(sessionId)}.json`);

export function savedPayload(sessionId: string): Payload | undefined {
  return readCache<{ payload: Payload }>(payloadFile(sessionId))?.payload;
}

/**
 * For `--widget` and `cco watch`, which get no payload. The session's name may quote a prompt, and is left out.
 * Gives the payload that this one replaces.
 */
export function rememberPayload(
  { sessionName: _name, ...payload }: Payload,
  now: number,
): Payload | undefined {
  if (!payload.sessionId) return undefined;
  const previous = savedPayload(payload.sessionId);
  if (!previous) pruneCache(now);
  writeCacheDocument(payloadFile(payload.sessionId), { payload });
  return previous;
}

/** The latest payload of each session whose line was drawn since then. */
export function payloadsSince(since: number): Payload[] {
  return listFolder(cachePath('payloads'))
    .map((name) => cachePath('payloads', name))
    .filter((path) => path.endsWith('.json') && changedAt(path) >= since)
    .flatMap((path) => readCache<{ payload: Payload }>(path)?.payload ?? []);
}

/** Of the session that was last at work, in this project if there is one. */
export function likeliestPayload(cwd: string, now: number): Payload | undefined {
  const recent = payloadsSince(now - HOUR).sort(
    (a, b) => changedAt(b.transcriptPath) - changedAt(a.transcriptPath),
  );
  return recent.find((payload) => payload.cwd && projectRoot(payload.cwd) === projectRoot(cwd)) ?? recent[0];
}
