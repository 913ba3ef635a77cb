import { sumBy } from '../../base/collections.ts';
import type { JsonObject } from '../../base/json.ts';
import { samePath } from '../../base/path-case.ts';
import { scanJsonLines } from '../../logs/json-lines.ts';
import { fileSize } from '../../logs/tail.ts';
import { estimateTokens } from '../../pricing/tokens.ts';
import type { SessionEvent } from '../../store/session-events.ts';
import { eventsFile, readEventsFrom } from '../../store/sessions.ts';
import { checkLog } from './log-check.ts';
import type { ReadKey, StoredRead } from './store.ts';

// A Read further back than this is let through unexamined, which keeps a hook's time flat.
const MAX_JOURNAL_BYTES = 128 * 1024;
const MAX_LOG_BYTES = 2 * 1024 * 1024;

function inReach(file: string, offset: number, maxBytes: number): boolean {
  const added = fileSize(file) - offset;
  return added >= 0 && added <= maxBytes;
}

function endsEntry(event: SessionEvent, path: string): boolean {
  if (event.type === 'start' || event.type === 'fold') return true;
  return event.type === 'tool' && samePath(event.path, path) && event.action !== 'read';
}

/** The tokens that have entered the agent's context since a Read; undefined if it may have lost that Read. */
export function tokensSince(
  key: ReadKey,
  read: StoredRead,
  text: string,
  { log, model }: { log?: string; model?: string },
): number | undefined {
  const journal = eventsFile(key.sessionId);
  if (fileSize(journal) === 0 || !inReach(journal, read.journalOffset, MAX_JOURNAL_BYTES)) return undefined;
  if (log && !inReach(log, read.logOffset, MAX_LOG_BYTES)) return undefined;

  const events = readEventsFrom(journal, read.journalOffset).events.filter(
    ({ agentId }) => agentId === key.agentId,
  );
  const entries: JsonObject[] = [];
  if (log && fileSize(log) > 0) scanJsonLines(log, (entry) => entries.push(entry), { from: read.logOffset });
  const { lost, grownTokens } = checkLog(entries, read.callId, text);
  if (lost || events.some((event) => endsEntry(event, key.path))) return undefined;
  const resultChars = sumBy(events, (event) => (event.type === 'tool' ? event.chars : 0));
  return Math.max(grownTokens, estimateTokens(resultChars, model));
}
