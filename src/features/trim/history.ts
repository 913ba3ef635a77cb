import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { DAY } from '../../base/time.ts';
import { findClaudeLogs } from '../../logs/claude/discover.ts';
import { readThreads } from '../../logs/claude/read-threads.ts';
import { orNothing } from '../../logs/walk.ts';
import { readDocument, writeDocument } from '../../store/documents.ts';
import { dataPath } from '../../store/paths.ts';
import { HABITS_FILE, type Habits, parseHabits, RECENT_SESSIONS } from './habits.ts';
import { withThread } from './logged.ts';

/** The first prompt waits for this. What is left over is read at the start of the next session. */
const PATIENCE_MS = 400;
const MAX_LOG_BYTES = 16 * 1024 * 1024;
/** Some of them will have called no tool. */
const MAX_LOGS = 2 * RECENT_SESSIONS;
const SUBAGENT_LOG = /[\\/]subagents[\\/]|[\\/]agent-[^\\/]*$/;

export function storedHabits(): Habits {
  return readDocument(dataPath(HABITS_FILE), parseHabits) ?? parseHabits();
}

/** The latest logs of sessions that the habits lack, newest first. */
function unreadLogs({ sessions, logsReadAt }: Habits): string[] {
  const known = new Set(sessions.map(({ id }) => `${id}.jsonl`));
  const oldest = sessions[RECENT_SESSIONS - 1]?.at ?? 0;
  return findClaudeLogs()
    .filter((file) => !SUBAGENT_LOG.test(file) && !known.has(basename(file)))
    .flatMap((file) => {
      const stats = orNothing(() => statSync(file));
      // A log that was copied here keeps its modification time, but not its change time.
      const isNew = stats && stats.ctimeMs > logsReadAt && stats.mtimeMs > oldest;
      return isNew && stats.size <= MAX_LOG_BYTES ? { file, at: stats.mtimeMs } : [];
    })
    .sort((a, b) => b.at - a.at)
    .slice(0, MAX_LOGS)
    .map(({ file }) => file);
}

/** Adds the sessions that the module did not see, such as those from before cco was installed. */
export function learnFromLogs(now: number = Date.now(), patienceMs: number = PATIENCE_MS): void {
  let habits = storedHabits();
  if (habits.sessions.length >= RECENT_SESSIONS && now - habits.logsReadAt < DAY) return;
  const logs = unreadLogs(habits);
  const deadline = performance.now() + patienceMs;
  let read = 0;
  for (const file of logs) {
    habits = (orNothing(() => readThreads(file)) ?? []).reduce(withThread, habits);
    read++;
    if (performance.now() > deadline) break;
  }
  writeDocument(dataPath(HABITS_FILE), read === logs.length ? { ...habits, logsReadAt: now } : habits);
}
