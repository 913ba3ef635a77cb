import { groupBy, sumBy } from '../../base/collections.ts';
import {
  countOf,
  isObject,
  type JsonObject,
  objectOf,
  objectsOf,
  parseObject,
  stringOf,
} from '../../base/json.ts';
import { timeOf } from '../fields.ts';
import type { Emit, LogFormat, ReadResult, TimedPrompt } from '../format.ts';
import { type Database, type Row, withDatabase } from '../sqlite/database.ts';
import { type Reply, replyOf, requestsOf, type Session, stepsIn, threadOf, typedText } from './message.ts';

/** OpenCode 2 has the second table of each pair. A database that both versions have used has all four. */
const SESSION_TABLES = ['session', 'session_v2'];
const MESSAGE_TABLES = ['message', 'session_message'];

const USER = Buffer.from('"role":"user"');
const STEP_FINISH = Buffer.from('"step-finish"');

const dataOf = (row: Row): JsonObject | undefined => parseObject(String(row.data));

function sessionsIn(database: Database): Map<string, Session & { input?: number }> {
  return new Map(
    SESSION_TABLES.flatMap((table) => [...database.rows(table)]).map((row) => [
      String(row.id),
      {
        parentId: stringOf(row.parent_id),
        directory: stringOf(row.directory),
        version: stringOf(row.version),
        createdAt: timeOf(row.time_created),
        input: row.tokens_input === undefined ? undefined : countOf(row.tokens_input),
      },
    ]),
  );
}

/** The parts that `wanted` picks by their first bytes, by message and in order. */
function partsIn(database: Database, wanted: (head: Buffer) => boolean): Map<unknown, JsonObject[]> {
  const rows = [...database.rows('part', (_, head) => wanted(head))].sort((a, b) =>
    String(a.id) < String(b.id) ? -1 : 1,
  );
  return new Map(
    [...groupBy(rows, (row) => String(row.message_id))].map(([id, own]) => [
      id,
      own.flatMap((row) => objectsOf([dataOf(row)])),
    ]),
  );
}

function readReplies(database: Database, file: string, emit: Emit): ReadResult {
  const sessions = sessionsIn(database);
  const replies = new Map<string, Reply>();
  let badLines = 0;
  for (const table of MESSAGE_TABLES) {
    // A user's message can hold megabytes of diffs.
    for (const row of database.rows(table, (_, head) => table !== 'message' || !head.includes(USER))) {
      const data = dataOf(row);
      if (!data) badLines++;
      if (!data || !isObject(data.tokens)) continue;
      const reply = replyOf(data, String(row.id), String(row.session_id));
      replies.set(reply.id, { ...reply, at: reply.at ?? timeOf(row.time_created) });
    }
  }
  // The parts are most of the file. They are read only if a session's own sum does not vouch for its messages.
  const isComplete = [...groupBy([...replies.values()], ({ sessionId }) => sessionId)].every(
    ([id, own]) => sessions.get(id)?.input === sumBy(own, ({ steps }) => countOf(steps[0]?.input)),
  );
  const parts = isComplete ? undefined : partsIn(database, (head) => head.includes(STEP_FINISH));
  for (const reply of replies.values()) {
    const steps = stepsIn(parts?.get(reply.id) ?? []);
    const whole = steps.length > 0 ? { ...reply, steps } : reply;
    for (const request of requestsOf(whole, (id) => sessions.get(id), file)) emit(request);
  }
  return { badLines };
}

function readPrompts(database: Database, sessionId: string): TimedPrompt[] {
  const sessions = sessionsIn(database);
  const threads = new Map(
    [...sessions.keys(), sessionId].map((id) => [id, threadOf(id, (id) => sessions.get(id))]),
  );
  const own = [...threads].flatMap(([id, thread]) => (thread.sessionId === sessionId ? Buffer.from(id) : []));
  const isOwn = (head: Buffer): boolean => own.some((id) => head.includes(id));
  const parts = partsIn(database, (head) => isOwn(head) && head.includes('"type":"text"'));
  return MESSAGE_TABLES.flatMap((table) => [...database.rows(table, (_, head) => isOwn(head))]).flatMap(
    (row) => {
      const [data = {}, thread] = [dataOf(row), threads.get(String(row.session_id))];
      if ((row.type ?? data.role) !== 'user' || thread?.sessionId !== sessionId) return [];
      const text = stringOf(data.text) ?? typedText(parts.get(row.id) ?? []);
      return {
        agentId: thread.agentId,
        at: timeOf(objectOf(data.time).created ?? row.time_created) ?? 0,
        text,
      };
    },
  );
}

export const opencodeDatabase: LogFormat = {
  agent: 'opencode',
  hasTables: (database) =>
    MESSAGE_TABLES.some((table) =>
      ['session_id', 'data'].every((name) => database.columns(table).includes(name)),
    ),
  read: (file, emit) => withDatabase(file, (database) => readReplies(database, file, emit)),
  promptsOf: (file, sessionId) => withDatabase(file, (database) => readPrompts(database, sessionId)),
};
