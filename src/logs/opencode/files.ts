import { basename, join } from 'node:path';
import { isObject, type JsonObject, objectOf, objectsOf, parseObject, stringOf } from '../../base/json.ts';
import { readText } from '../../base/text.ts';
import { listFolder } from '../../store/files.ts';
import { timeOf } from '../fields.ts';
import type { Emit, LogFormat, ReadResult, TimedPrompt } from '../format.ts';
import { orNothing } from '../walk.ts';
import { replyOf, requestsOf, type Session, type SessionLookup, stepsIn, typedText } from './message.ts';

const MAX_DOCUMENT_BYTES = 256 * 1024 * 1024;

const documentIn = (file: string): JsonObject | undefined =>
  parseObject(readText(file, MAX_DOCUMENT_BYTES) ?? '');

function sessionOf({ parentID, directory, version, time }: JsonObject): Session {
  return {
    parentId: stringOf(parentID),
    directory: stringOf(directory),
    version: stringOf(version),
    createdAt: timeOf(objectOf(time).created),
  };
}

const isMessage = ({ id, sessionID, role }: JsonObject): boolean =>
  [id, sessionID, role].every((field) => typeof field === 'string');

function emitMessage(
  message: JsonObject,
  parts: JsonObject[],
  lookup: SessionLookup,
  file: string,
  emit: Emit,
): void {
  if (!isMessage(message) || !isObject(message.tokens)) return;
  const reply = replyOf(message, String(message.id), String(message.sessionID));
  const steps = stepsIn(parts);
  for (const request of requestsOf(steps.length > 0 ? { ...reply, steps } : reply, lookup, file))
    emit(request);
}

/** The files of one session's messages are read one after another, so its last few sessions are remembered. */
const recentSessions = new Map<string, Session>();
const MAX_RECENT_SESSIONS = 16;

function storedSession(storage: string, id: string): Session | undefined {
  const key = join(storage, id);
  if (recentSessions.has(key)) return recentSessions.get(key);
  const folder = join(storage, 'session');
  for (const project of orNothing(() => listFolder(folder)) ?? []) {
    const found = orNothing(() => documentIn(join(folder, project, `${basename(id)}.json`)));
    if (!found) continue;
    if (recentSessions.size >= MAX_RECENT_SESSIONS) recentSessions.clear();
    return recentSessions.set(key, sessionOf(found)).get(key);
  }
  return undefined;
}

/** `storage/message/<session>/<message>.json`, from before the database. */
export const opencodeMessageFile: LogFormat = {
  agent: 'opencode',
  hasEntry: isMessage,
  hasHead: (head) =>
    /^\s*\{\s*\n\s*"(?:id|role|sessionID|parentID)"/.test(head) &&
    /"sessionID"\s*:/.test(head) &&
    /"role"\s*:/.test(head),
  read(file, emit): ReadResult {
    const message = documentIn(file);
    const storage = join(file, '..', '..', '..');
    if (message) emitMessage(message, [], (id) => storedSession(storage, id), file, emit);
    return { badLines: message ? 0 : 1 };
  },
};

/** What `opencode export` prints: one session, with its messages and their parts. */
export const opencodeExport: LogFormat = {
  agent: 'opencode',
  hasEntry: ({ info, messages }) =>
    isObject(info) && objectsOf(messages).some((message) => isMessage(objectOf(message.info))),
  hasHead: (head) => /^\s*\{\s*\n\s*"info"\s*:\s*\{/.test(head) && /"id"\s*:\s*"ses_/.test(head),
  read(file, emit): ReadResult {
    const document = documentIn(file);
    const session = objectOf(document?.info);
    const lookup: SessionLookup = (id) => (id === session.id ? sessionOf(session) : undefined);
    for (const { info, parts } of objectsOf(document?.messages)) {
      emitMessage(objectOf(info), objectsOf(parts), lookup, file, emit);
    }
    return { badLines: document ? 0 : 1 };
  },
  promptsOf(file, sessionId): TimedPrompt[] {
    return objectsOf(documentIn(file)?.messages).flatMap(({ info, parts }) => {
      const { role, time, sessionID } = objectOf(info);
      const agentId = sessionID === sessionId ? undefined : stringOf(sessionID);
      return role === 'user'
        ? { agentId, at: timeOf(objectOf(time).created) ?? 0, text: typedText(objectsOf(parts)) }
        : [];
    });
  },
};
