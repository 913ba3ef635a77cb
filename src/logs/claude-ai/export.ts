import { readFileSync } from 'node:fs';
import { type JsonObject, objectsOf, parseObject, stringOf } from '../../base/json.ts';
import { decodeText, detectEncoding } from '../../base/text.ts';
import { estimatedCounts, modifiedAt, textLength, timeOf } from '../fields.ts';
import type { Emit, LogFormat, ReadResult } from '../format.ts';
import { outermostObjects } from './split.ts';

export const ASSUMED_MODEL = 'claude-sonnet-4-6';

const ZIP_MAGIC = 'PK\u0003\u0004';
const CONVERSATIONS = /(?:^|\/)conversations\.json$/;
const MAX_BYTES = 2 ** 31 - 1;

function conversationBytes(file: string): Buffer {
  const bytes = readFileSync(file);
  if (bytes.toString('latin1', 0, ZIP_MAGIC.length) !== ZIP_MAGIC) {
    return detectEncoding(bytes).encoding === 'utf8' ? bytes : Buffer.from(decodeText(bytes));
  }
  // Loaded only now: it builds its tables as it loads, which would add a tenth to every report.
  const { unzipSync }: typeof import('fflate/browser') = require('fflate/browser');
  const [entry] = Object.values(
    unzipSync(bytes, {
      filter: ({ name, originalSize }) => CONVERSATIONS.test(name) && originalSize <= MAX_BYTES,
    }),
  );
  if (!entry) throw new Error('the archive has no conversations.json of up to 2 GB');
  return Buffer.from(entry.buffer, entry.byteOffset, entry.length);
}

function emitReplies(conversation: JsonObject, file: string, emit: Emit): void {
  const sessionId = stringOf(conversation.uuid) ?? 'unknown';
  const model = stringOf(conversation.model) ?? ASSUMED_MODEL;
  const charsThrough = new Map<unknown, number>();
  let at = timeOf(conversation.created_at) ?? modifiedAt(file);
  let previous = 0;
  for (const [index, message] of objectsOf(conversation.chat_messages).entries()) {
    const blocks = objectsOf(message.content);
    const chars = textLength([blocks.length > 0 ? blocks : message.text, message.attachments]);
    const before = message.parent_message_uuid
      ? (charsThrough.get(message.parent_message_uuid) ?? 0)
      : previous;
    previous = before + chars;
    charsThrough.set(message.uuid, previous);
    at = timeOf(message.created_at) ?? at;
    if (message.sender !== 'assistant') continue;
    const id = `claude-ai:${sessionId}:${stringOf(message.uuid) ?? index}`;
    emit({
      id,
      agent: 'claude-ai',
      sessionId,
      project: '',
      model,
      file,
      offset: 0,
      at,
      ...estimatedCounts(before, chars),
    });
  }
}

export const claudeAiExport: LogFormat = {
  agent: 'claude-ai',
  hasEntry: ({ chat_messages }) => Array.isArray(chat_messages),
  hasHead: (head) =>
    head.startsWith(ZIP_MAGIC) || (/^\s*(?:\[|\{\s*\n)/.test(head) && /"chat_messages"\s*:/.test(head)),
  read(file, emit): ReadResult {
    let badLines = 0;
    for (const text of outermostObjects(conversationBytes(file))) {
      const conversation = parseObject(text);
      if (conversation) emitReplies(conversation, file, emit);
      else badLines++;
    }
    return { badLines };
  },
};
