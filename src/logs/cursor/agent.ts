import { basename, dirname } from 'node:path';
import { isObject, type JsonObject, objectOf, parseObject, stringOf } from '../../base/json.ts';
import { estimatedCounts, modifiedAt, textLength, timeOf } from '../fields.ts';
import type { Emit, LogFormat, ReadResult } from '../format.ts';
import { scanJsonLines } from '../json-lines.ts';
import type { RequestRecord } from '../record.ts';
import { withDatabase } from '../sqlite/database.ts';

type Session = Pick<RequestRecord, 'sessionId' | 'project' | 'model' | 'file' | 'at' | 'storeRank'>;

/** Cursor's name for the project's folder, which cannot be turned back into a path. */
const PROJECT_SLUG = /([^\\/]+)[\\/]agent-transcripts[\\/]/;

/** Takes a session's messages in order, and estimates each reply with the text that came since the last. */
function replyEstimator(
  session: Session,
  emit: Emit,
): (role: unknown, content: unknown, name: unknown) => void {
  let promptChars = 0;
  return (role, content, name) => {
    if (role !== 'assistant') {
      promptChars += textLength(content);
      return;
    }
    const id = `cursor:${session.sessionId}:${session.storeRank}:${name}`;
    emit({
      ...session,
      id,
      agent: 'cursor',
      offset: 0,
      ...estimatedCounts(promptChars, textLength(content)),
    });
    promptChars = 0;
  };
}

export const cursorChatStore: LogFormat = {
  agent: 'cursor',
  hasTables: (database) => database.columns('blobs').includes('data') && database.columns('meta').length > 0,
  read: (file, emit) =>
    withDatabase(file, (database) => {
      const [row] = database.rows('meta');
      const meta: JsonObject = parseObject(Buffer.from(String(row?.value), 'hex').toString()) ?? {};
      const sessionId = stringOf(meta.agentId) ?? basename(dirname(file));
      const model = stringOf(meta.lastUsedModel)?.replace(/^default$/, 'cursor-auto') ?? 'cursor-auto';
      const at = timeOf(meta.createdAt) ?? modifiedAt(file);
      const take = replyEstimator({ sessionId, project: '', model, file, at, storeRank: 2 }, emit);
      for (const { id, data } of database.rows('blobs')) {
        // Blobs that are not JSON hold the tree that links the messages.
        const message = parseObject(String(data));
        if (message) take(message.role, message.content, id);
      }
      return { badLines: 0 };
    }),
};

export const cursorTranscript: LogFormat = {
  agent: 'cursor',
  hasEntry: ({ role, type, message }) => type === undefined && typeof role === 'string' && isObject(message),
  read(file, emit): ReadResult {
    const named = { sessionId: basename(file, '.jsonl'), project: PROJECT_SLUG.exec(file)?.[1] ?? '' };
    const take = replyEstimator(
      { ...named, model: 'cursor-auto', file, at: modifiedAt(file), storeRank: 3 },
      emit,
    );
    let line = 0;
    const { badLines } = scanJsonLines(file, ({ role, message }) =>
      take(role, objectOf(message).content, line++),
    );
    return { badLines };
  },
};
