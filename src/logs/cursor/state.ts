import { basename, join } from 'node:path';
import { groupBy, sumBy } from '../../base/collections.ts';
import { countOf, type JsonObject, objectOf, objectsOf, parseObject, stringOf } from '../../base/json.ts';
import { pathOfUri, workspaceProject } from '../editor-folders.ts';
import { estimatedCounts, modifiedAt, splitInput, textLength, timeOf } from '../fields.ts';
import type { Emit, LogFormat, ReadResult } from '../format.ts';
import type { RequestRecord } from '../record.ts';
import { type Database, withDatabase } from '../sqlite/database.ts';

const TABLE = 'cursorDiskKV';
const ASSISTANT = 2;

// Only sizes are kept of what is read: the rows add up to gigabytes.

interface Conversation {
  at?: number;
  model?: string;
  project?: string;
  meter: number;
  order: Map<unknown, number>;
}

interface Bubble extends Pick<Conversation, 'at' | 'model' | 'project'> {
  sessionId: string;
  id: string;
  isReply: boolean;
  chars: number;
  input: number;
  output: number;
}

function modelOf(holder: unknown): string | undefined {
  const name = stringOf(objectOf(holder).modelName);
  return name === 'default' ? undefined : name;
}

function conversationOf(data: JsonObject, file: string): Conversation {
  const { id, uri } = objectOf(data.workspaceIdentifier);
  const storage = stringOf(id) && join(file, '..', '..', 'workspaceStorage', basename(String(id)));
  return {
    at: timeOf(data.createdAt),
    model: modelOf(data.modelConfig),
    project: stringOf(objectOf(uri).fsPath) ?? (storage && workspaceProject(storage)),
    meter: countOf(objectOf(data.promptTokenBreakdown).totalUsedTokens) || countOf(data.contextTokensUsed),
    order: new Map(
      objectsOf(data.fullConversationHeadersOnly).map(({ bubbleId }, index) => [bubbleId, index]),
    ),
  };
}

function bubbleOf(data: JsonObject, sessionId: string, id: string): Bubble {
  const counts = objectOf(data.tokenCount);
  return {
    sessionId,
    id,
    at: timeOf(data.createdAt),
    model: modelOf(data.modelInfo),
    project: Array.isArray(data.workspaceUris) ? pathOfUri(stringOf(data.workspaceUris[0])) : undefined,
    isReply: data.type === ASSISTANT,
    chars: textLength([data.text, data.thinking, objectOf(data.toolFormerData).params]),
    input: countOf(counts.inputTokens),
    output: countOf(counts.outputTokens),
  };
}

function requestsOf(
  bubbles: Bubble[],
  conversation: Conversation | undefined,
  file: string,
): RequestRecord[] {
  const position = ({ id }: Bubble): number => conversation?.order.get(id) ?? Number.MAX_SAFE_INTEGER;
  const ordered = bubbles.toSorted((a, b) => position(a) - position(b) || (a.at ?? 0) - (b.at ?? 0));
  const project = conversation?.project ?? bubbles.find((bubble) => bubble.project)?.project ?? '';
  const meter = sumBy(bubbles, ({ input }) => input) > 0 ? 0 : (conversation?.meter ?? 0);
  const requests: RequestRecord[] = [];
  let at = conversation?.at ?? ordered.find((bubble) => bubble.at)?.at ?? modifiedAt(file);
  let model = conversation?.model ?? 'cursor-auto';
  let promptChars = 0;
  for (const { sessionId, id, isReply, chars, input, output, ...bubble } of ordered) {
    at = bubble.at ?? at;
    model = bubble.model ?? model;
    const isMeasured = input + output > 0;
    if (!isReply && !isMeasured) {
      promptChars += chars;
      continue;
    }
    const counts = isMeasured ? splitInput(input, output) : estimatedCounts(meter ? 0 : promptChars, chars);
    requests.push({
      id: `cursor:${sessionId}:${id}`,
      agent: 'cursor',
      sessionId,
      project,
      model,
      file,
      offset: 0,
      at,
      storeRank: 1,
      ...counts,
    });
    promptChars = 0;
  }
  // Always on the first reply, so that a later reading replaces this one instead of adding to it.
  const first = requests.find(({ estimated }) => estimated);
  if (first && meter) first.inputTokens = meter;
  return requests;
}

function readConversations(database: Database, file: string, emit: Emit): ReadResult {
  const conversations = new Map<string, Conversation>();
  const bubbles: Bubble[] = [];
  let badLines = 0;
  for (const { key, value } of database.rows(TABLE, (key) => /^(?:composerData|bubbleId):/.test(key))) {
    if (!value) continue;
    const [kind, sessionId = '', id = ''] = String(key).split(':');
    const data = parseObject(String(value));
    if (!data) badLines++;
    else if (kind === 'composerData') conversations.set(sessionId, conversationOf(data, file));
    else if (kind === 'bubbleId') bubbles.push(bubbleOf(data, sessionId, id));
  }
  for (const [sessionId, own] of groupBy(bubbles, (bubble) => bubble.sessionId)) {
    for (const request of requestsOf(own, conversations.get(sessionId), file)) emit(request);
  }
  return { badLines };
}

export const cursorState: LogFormat = {
  agent: 'cursor',
  hasTables: (database) => database.columns(TABLE).length > 0,
  read: (file, emit) => withDatabase(file, (database) => readConversations(database, file, emit)),
};
