import { basename, dirname, join } from 'node:path';
import { countOf, isObject, type JsonObject, objectOf, stringOf } from '../../base/json.ts';
import { readText } from '../../base/text.ts';
import { workspaceProject } from '../editor-folders.ts';
import { estimatedCounts, modifiedAt, splitInput, textLength, timeOf } from '../fields.ts';
import type { Emit, LogFormat, ReadResult } from '../format.ts';
import { scanJsonLines } from '../json-lines.ts';
import type { RequestRecord } from '../record.ts';
import { orNothing } from '../walk.ts';
import { growthOf, shareOut } from './shutdown.ts';
import { STORE_RANK } from './stores.ts';

/** The command line and VS Code name themselves alike in their events. */
const EDITOR_TRANSCRIPT = /copilot-chat[\\/]transcripts[\\/][^\\/]+$/i;
const MAX_WORKSPACE_BYTES = 1024 * 1024;

/** The working directory that is noted in a command-line session's folder. */
export function notedProject(sessionFolder: string): string | undefined {
  const yaml = orNothing(() => readText(join(sessionFolder, 'workspace.yaml'), MAX_WORKSPACE_BYTES));
  return /^cwd: *(["']?)(.+)\1$/m.exec(yaml ?? '')?.[2];
}

/** What is known at some line of a log. `place` has the fields that the next request takes over. */
interface Reading {
  place: Pick<
    RequestRecord,
    'agent' | 'sessionId' | 'project' | 'model' | 'file' | 'offset' | 'at' | 'storeRank'
  >;
  promptChars: number;
  /** Messages since the last shutdown, and each model's totals then. */
  messages: Map<string, RequestRecord>;
  totals: Map<string, JsonObject>;
}

function startReading(file: string): Reading {
  const inEditor = EDITOR_TRANSCRIPT.test(file);
  const name = basename(file, '.jsonl');
  const project = inEditor ? workspaceProject(join(file, '..', '..', '..')) : notedProject(dirname(file));
  const place: Reading['place'] = {
    agent: 'copilot',
    sessionId: name === 'events' ? basename(dirname(file)) : name,
    project: project ?? '',
    model: 'unknown',
    file,
    offset: 0,
    at: modifiedAt(file),
    storeRank: inEditor ? STORE_RANK.transcript : STORE_RANK.events,
  };
  return { place, promptChars: 0, messages: new Map(), totals: new Map() };
}

function addMessage(reading: Reading, data: JsonObject): void {
  const { place } = reading;
  const name = stringOf(data.messageId) ?? place.at;
  const counts =
    data.outputTokens === undefined
      ? estimatedCounts(reading.promptChars, textLength([data.content, data.reasoningText]))
      : splitInput(0, countOf(data.outputTokens));
  const id = `copilot:${place.sessionId}:${place.storeRank}:${name}`;
  reading.messages.set(id, { ...place, id, model: stringOf(data.model) ?? place.model, ...counts });
  reading.promptChars = 0;
}

function flush({ messages }: Reading, emit: Emit): void {
  for (const message of messages.values()) emit(message);
  messages.clear();
}

function shutDown({ place, messages, totals }: Reading, metrics: JsonObject): void {
  const models = Object.keys(metrics);
  for (const model of models) {
    const usage = objectOf(objectOf(metrics[model]).usage);
    const growth = growthOf(usage, totals.get(model));
    totals.set(model, usage);
    if (!growth.some(Boolean)) continue;
    const isUnnamed = (name: string): boolean =>
      model === models[0] && (name === 'unknown' || name === 'auto');
    const own = [...messages.values()].filter(
      (message) => message.model === model || isUnnamed(message.model),
    );
    const id = `copilot:${place.sessionId}:${place.at}:${model}`;
    for (const message of shareOut(own.length > 0 ? own : [{ ...place, id, ...splitInput(0, 0) }], growth)) {
      messages.set(message.id, { ...message, model });
    }
  }
}

function take(reading: Reading, type: unknown, data: JsonObject, emit: Emit): void {
  const { place } = reading;
  if (type === 'session.start') {
    flush(reading, emit);
    if (data.sessionId !== place.sessionId) reading.totals.clear();
    place.sessionId = stringOf(data.sessionId) ?? place.sessionId;
    place.project = stringOf(objectOf(data.context).cwd) ?? place.project;
  }
  place.model = stringOf(data.newModel ?? data.chosenModel ?? data.selectedModel) ?? place.model;
  if (type === 'session.compaction_complete' && data.success !== false) reading.totals.clear();
  if (type === 'user.message') reading.promptChars += textLength(data.content);
  if (type === 'assistant.message') addMessage(reading, data);
  if (type === 'session.shutdown') {
    shutDown(reading, objectOf(data.modelMetrics));
    flush(reading, emit);
  }
}

export const copilotEvents: LogFormat = {
  agent: 'copilot',
  hasEntry: ({ type, data }) => isObject(data) && /^(?:session|user|assistant)\./.test(stringOf(type) ?? ''),
  read(file, emit): ReadResult {
    const reading = startReading(file);
    const { badLines } = scanJsonLines(file, ({ type, data, timestamp }, offset) => {
      Object.assign(reading.place, { offset, at: timeOf(timestamp) ?? reading.place.at });
      take(reading, type, objectOf(data), emit);
    });
    flush(reading, emit);
    return { badLines };
  },
  promptIn: ({ type, data }) => (type === 'user.message' ? stringOf(objectOf(data).content) : undefined),
};
