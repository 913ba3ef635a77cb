import { statSync } from 'node:fs';
import { listFolder } from './files.ts';
import { appendEntry, readEntries } from './journal.ts';
import { dataPath, sessionPath } from './paths.ts';
import type { NewSessionEvent, SessionEvent } from './session-events.ts';

const EVENTS = 'events.jsonl';

export function recordEvent(sessionId: string, event: NewSessionEvent, at: number = Date.now()): void {
  appendEntry(sessionPath(sessionId, EVENTS), { at, ...event });
}

/** The events of one journal after byte `from`, for readers that keep their place. */
export function readEventsFrom(file: string, from = 0): { events: SessionEvent[]; offset: number } {
  const { entries, offset } = readEntries(file, from);
  const events = entries.filter((entry) => typeof entry.type === 'string' && typeof entry.at === 'number');
  return { events: events as unknown as SessionEvent[], offset };
}

export function eventsFile(sessionId: string): string {
  return sessionPath(sessionId, EVENTS);
}

export function readEvents(sessionId: string): SessionEvent[] {
  return readEventsFrom(eventsFile(sessionId)).events;
}

export interface StoredSession {
  folder: string;
  eventsFile: string;
  updatedAt: number;
}

/** Every session that hooks have seen, the most recently active first. */
export function listStoredSessions(): StoredSession[] {
  return listFolder(dataPath('sessions'))
    .flatMap((name) => {
      const folder = dataPath('sessions', name);
      const file = dataPath('sessions', name, EVENTS);
      const stats = listFolder(folder).includes(EVENTS) && statSync(file, { throwIfNoEntry: false });
      return stats ? [{ folder, eventsFile: file, updatedAt: stats.mtimeMs }] : [];
    })
    .sort((a, b) => b.updatedAt - a.updatedAt);
}
