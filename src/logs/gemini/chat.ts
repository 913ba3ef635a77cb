import { basename, dirname, parse } from 'node:path';
import {
  countOf,
  isObject,
  type JsonObject,
  objectOf,
  objectsOf,
  parseObject,
  stringOf,
} from '../../base/json.ts';
import { readText } from '../../base/text.ts';
import { contextTokens, type Tokens } from '../../pricing/usage.ts';
import { estimatedCounts, modifiedAt, splitInput, textLength, timeOf } from '../fields.ts';
import type { Emit, LogFormat, ReadResult, TimedPrompt } from '../format.ts';
import { scanJsonLines } from '../json-lines.ts';
import type { RequestRecord } from '../record.ts';
import { projectOf } from './project.ts';

const MAX_DOCUMENT_BYTES = 256 * 1024 * 1024;
/** What the program has the model say to the summary that replaces the older part of a conversation. */
const AFTER_COMPRESSION = 'Got it. Thanks for the additional context!';
/** It summarises about this part of the context, and then has the model check the summary against it. */
const COMPRESSED_SHARE = 0.7;
const COMPRESSION_CALLS = 2;
const NOT_TYPED = /^\s*<(?:session_context|hook_context|state_snapshot|scratchpad)>/;

type Chat = Pick<RequestRecord, 'sessionId' | 'agentId' | 'project'> & { startedAt?: number };
type Visit = (message: JsonObject, chat: Chat, offset: number) => void;
/** Visits each version of each message of a file. */
type Walk = (file: string, visit: Visit) => ReadResult;

/** A subagent's log is in a folder that is named for its session. */
function chatOf(header: JsonObject, file: string): Chat {
  const folder = dirname(file);
  const isNested = basename(dirname(folder)) === 'chats' && basename(folder) !== 'chats';
  const id = stringOf(header.sessionId) ?? parse(file).name;
  return {
    sessionId: isNested ? basename(folder) : id,
    agentId: isNested || header.kind === 'subagent' ? id : undefined,
    project: projectOf(isNested ? dirname(folder) : folder),
    startedAt: timeOf(header.startTime),
  };
}

const isHeader = ({ sessionId, projectHash }: JsonObject): boolean =>
  typeof sessionId === 'string' && typeof projectHash === 'string';

/** Lines that rewind or remove messages are passed over: those were paid for. */
const walkJournal: Walk = (file, visit) => {
  let chat: Chat | undefined;
  const { badLines } = scanJsonLines(file, (entry, offset) => {
    if (!chat || isHeader(entry)) chat = chatOf(entry, file);
    for (const message of [entry, ...objectsOf(entry.messages ?? objectOf(entry.$set).messages)]) {
      if (typeof message.type === 'string') visit(message, chat, offset);
    }
  });
  return { badLines };
};

const walkDocument: Walk = (file, visit) => {
  const document = parseObject(readText(file, MAX_DOCUMENT_BYTES) ?? '');
  if (!document) return { badLines: 1 };
  const chat = chatOf(document, file);
  for (const message of objectsOf(document.messages)) visit(message, chat, 0);
  return { badLines: 0 };
};

/** Thoughts are billed as output and tool prompts as input, and neither is part of those counts. */
function tokensOf({ input, output, cached, thoughts, tool }: JsonObject): Tokens {
  return splitInput(countOf(input) + countOf(tool), countOf(output) + countOf(thoughts), countOf(cached));
}

function textOf(content: unknown): string {
  return (
    stringOf(content) ??
    objectsOf([content].flat())
      .flatMap(({ text }) => stringOf(text) ?? [])
      .join(' ')
  );
}

function compressionCounts(
  last: RequestRecord,
  summaryChars: number,
): Tokens & { estimated: true; promptTokens: number } {
  const promptTokens = Math.round(contextTokens(last) * COMPRESSED_SHARE);
  const counts = estimatedCounts(0, summaryChars * COMPRESSION_CALLS);
  return { ...counts, inputTokens: promptTokens * COMPRESSION_CALLS, promptTokens };
}

function readChat(walk: Walk, file: string, emit: Emit): ReadResult {
  /** A message is written again as it gains its counts and its tool calls. */
  const firstSeen = new Map<string, Pick<RequestRecord, 'at' | 'offset'>>();
  let at = modifiedAt(file);
  let last: RequestRecord | undefined;
  let userChars = 0;
  return walk(file, (message, { startedAt, ...chat }, offset) => {
    at = timeOf(message.timestamp) ?? at;
    if (message.type === 'user') userChars = textLength(message.content);
    if (message.type !== 'gemini') return;
    const id = `gemini:${chat.agentId ?? chat.sessionId}:${stringOf(message.id) ?? at}`;
    const place = firstSeen.get(id) ?? { at, offset };
    firstSeen.set(id, place);
    // `--session-file` starts a new session with the messages of another.
    const copied = (startedAt !== undefined && place.at < startedAt) || undefined;
    const known = { id, agent: 'gemini' as const, file, ...chat, ...place, copied };
    const tokens = tokensOf(objectOf(message.tokens));
    if (Object.values(tokens).some(Boolean)) {
      last = { ...known, model: stringOf(message.model) ?? last?.model ?? 'unknown', ...tokens };
      emit(last);
    } else if (last && place.offset === offset && textOf(message.content) === AFTER_COMPRESSION) {
      emit({ ...known, model: last.model, ...compressionCounts(last, userChars) });
    }
  });
}

function promptsIn(walk: Walk, file: string): TimedPrompt[] {
  const prompts: TimedPrompt[] = [];
  walk(file, ({ type, timestamp, displayContent, content }, { agentId }) => {
    const text = type === 'user' ? textOf(displayContent ?? content) : '';
    if (text && !NOT_TYPED.test(text)) prompts.push({ agentId, at: timeOf(timestamp) ?? 0, text });
  });
  return prompts;
}

const formatOf = (walk: Walk): LogFormat => ({
  agent: 'gemini',
  read: (file, emit) => readChat(walk, file, emit),
  promptsOf: (file) => promptsIn(walk, file),
});

/** One JSON document for a session, as older versions write it. */
export const geminiDocument: LogFormat = {
  ...formatOf(walkDocument),
  hasHead: (head) => /^\s*\{\s*\n\s*"sessionId"/.test(head) && /"projectHash"[\s\S]*"messages"/.test(head),
};

export const geminiJournal: LogFormat = {
  ...formatOf(walkJournal),
  hasEntry: (entry) => isHeader(entry) || (entry.type === 'gemini' && isObject(entry.tokens)),
};
