import { countOf, isObject, type JsonObject, stringOf } from '../../base/json.ts';
import { modifiedAt, splitInput, timeOf } from '../fields.ts';
import type { LogFormat, ReadResult } from '../format.ts';
import { scanJsonLines } from '../json-lines.ts';
import type { RequestRecord } from '../record.ts';
import { type Database, withDatabase } from '../sqlite/database.ts';
import { STORE_RANK } from './stores.ts';

/** `span` has the columns of the traces database, where there are any; `attributes` stand in for them. */
function requestOf(
  span: JsonObject,
  attributes: JsonObject,
  file: string,
  storeRank: number,
): RequestRecord | undefined {
  const attribute = (name: string): unknown => attributes[`gen_ai.${name}`];
  // An agent's span repeats the sum of the chat spans under it.
  if ((span.operation_name ?? attribute('operation.name')) !== 'chat') return undefined;
  const tokens = splitInput(
    countOf(span.input_tokens ?? attribute('usage.input_tokens')),
    countOf(span.output_tokens ?? attribute('usage.output_tokens')),
    countOf(span.cached_tokens ?? attribute('usage.cache_read.input_tokens')),
    countOf(attribute('usage.cache_creation.input_tokens') ?? attribute('usage.cache_write.input_tokens')),
  );
  if (!Object.values(tokens).some(Boolean)) return undefined;
  const at = timeOf(span.start_time_ms) ?? modifiedAt(file);
  const session =
    span.chat_session_id ?? span.conversation_id ?? attribute('conversation.id') ?? span.trace_id;
  const model =
    span.response_model ?? attribute('response.model') ?? span.request_model ?? attribute('request.model');
  return {
    id: `copilot:span:${stringOf(span.span_id) ?? stringOf(attribute('response.id')) ?? at}`,
    agent: 'copilot',
    sessionId: stringOf(session) ?? 'unknown',
    project: '',
    model: stringOf(model) ?? 'unknown',
    file,
    offset: 0,
    at,
    storeRank,
    ...tokens,
  };
}

/** Other attributes hold whole prompts, and are dropped as they are read. */
function attributesBySpan(database: Database): Map<unknown, JsonObject> {
  const spans = new Map<unknown, JsonObject>();
  for (const { span_id, key, value } of database.rows('span_attributes')) {
    if (!/^gen_ai\.(?:usage\.|operation\.name|conversation\.id|\w+\.model)/.test(String(key))) continue;
    spans.set(span_id, { ...spans.get(span_id), [String(key)]: value });
  }
  return spans;
}

export const copilotTraces: LogFormat = {
  agent: 'copilot',
  hasTables: (database) => database.columns('spans').includes('span_id'),
  read: (file, emit) =>
    withDatabase(file, (database) => {
      const attributes = attributesBySpan(database);
      for (const span of database.rows('spans')) {
        const request = requestOf(span, attributes.get(span.span_id) ?? {}, file, STORE_RANK.traces);
        if (request) emit(request);
      }
      return { badLines: 0 };
    }),
};

/** The exporter writes a time as seconds and nanoseconds. */
function startOf({ startTime }: JsonObject): unknown {
  return Array.isArray(startTime) ? countOf(startTime[0]) * 1e3 + countOf(startTime[1]) / 1e6 : startTime;
}

export const copilotTelemetry: LogFormat = {
  agent: 'copilot',
  hasEntry: ({ attributes }) => isObject(attributes) && 'gen_ai.operation.name' in attributes,
  read(file, emit): ReadResult {
    const { badLines } = scanJsonLines(file, (entry) => {
      // A log record about a request has no start time, and repeats its span.
      if (!isObject(entry.attributes) || entry.startTime === undefined) return;
      const span = { span_id: entry.spanId, trace_id: entry.traceId, start_time_ms: startOf(entry) };
      const request = requestOf(span, entry.attributes, file, STORE_RANK.telemetry);
      if (request) emit(request);
    });
    return { badLines };
  },
};
