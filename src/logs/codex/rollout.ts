import { basename } from 'node:path';
import { countOf, isObject, type JsonObject, objectOf, stringOf } from '../../base/json.ts';
import type { Line } from '../../base/lines.ts';
import { modifiedAt, splitInput, timeOf } from '../fields.ts';
import type { Emit, LogFormat, ReadResult } from '../format.ts';
import { scanJsonLines } from '../json-lines.ts';
import type { RequestRecord } from '../record.ts';
import { INSTANT_REPLAY_MS, SLOW_REPLAY_MS } from './forks.ts';

type Counts = [input: number, output: number, cacheRead: number, cacheWrite: number];

interface Session extends Pick<RequestRecord, 'sessionId' | 'project' | 'model' | 'fast' | 'fork'> {
  sum: Counts;
}

const NOTHING: Counts = [0, 0, 0, 0];
const LINE_TYPES = ['session_meta', 'turn_context', 'event_msg', 'response_item'];
const MARKERS = ['"token_count"', '"turn_context"', '"session_meta"'].map((text) => Buffer.from(text));

const wanted = ({ bytes }: Line): boolean => MARKERS.some((marker) => bytes.includes(marker));

function countsOf(usage: JsonObject): Counts {
  return [
    countOf(usage.input_tokens),
    countOf(usage.output_tokens),
    countOf(usage.cached_input_tokens ?? usage.cache_read_input_tokens),
    countOf(usage.cache_write_input_tokens),
  ];
}

function parentOf(meta: JsonObject): string | undefined {
  const spawn = objectOf(objectOf(objectOf(meta.source).subagent).thread_spawn);
  return stringOf(meta.forked_from_id) ?? stringOf(meta.parent_thread_id) ?? stringOf(spawn.parent_thread_id);
}

/** The session in force after a `session_meta` line, which may be an ancestor's, replayed. */
function sessionAfter(meta: JsonObject, at: number, current: Session): Session {
  const sessionId = stringOf(meta.id) ?? current.sessionId;
  const parent = parentOf(meta);
  const { fork } = current;
  const isReplayed =
    fork && (sessionId === fork.parent || (at - fork.at <= SLOW_REPLAY_MS && parent !== current.sessionId));
  if (isReplayed || (sessionId === current.sessionId && current.sum !== NOTHING)) return current;
  const model = stringOf(meta.model) ?? 'unknown';
  return {
    sessionId,
    project: stringOf(meta.cwd) ?? '',
    model,
    fork: parent ? { parent, at } : undefined,
    sum: NOTHING,
  };
}

/** What one event adds, and the running sum after it. */
function advance(before: Counts, info: JsonObject): { spent: Counts; sum: Counts } {
  const last = isObject(info.last_token_usage) ? countsOf(info.last_token_usage) : undefined;
  const shifted = (counts: Counts, sign: number): Counts =>
    counts.map((count, index) => Math.max(0, count + sign * (before[index] ?? 0))) as Counts;
  if (!isObject(info.total_token_usage)) return { spent: last ?? NOTHING, sum: shifted(last ?? NOTHING, 1) };
  const sum = countsOf(info.total_token_usage);
  if (sum.join() === before.join()) return { spent: NOTHING, sum };
  const restarted = sum[0] < before[0] || sum[1] < before[1];
  return { spent: last ?? (restarted ? sum : shifted(sum, -1)), sum };
}

function read(file: string, emit: Emit): ReadResult {
  let session: Session = { sessionId: basename(file, '.jsonl'), project: '', model: 'unknown', sum: NOTHING };
  let at = modifiedAt(file);

  function visit(entry: JsonObject, offset: number): void {
    const payload = objectOf(entry.payload);
    at = timeOf(entry.timestamp) ?? at;
    if (entry.type === 'session_meta') session = sessionAfter(payload, at, session);
    if (entry.type === 'turn_context') {
      session.model = stringOf(payload.model) ?? session.model;
      session.project ||= stringOf(payload.cwd) ?? '';
      session.fast = payload.service_tier === 'priority' || payload.service_tier === 'fast' || undefined;
    }
    if (payload.type !== 'token_count' || !isObject(payload.info)) return;
    const { sum: before, ...known } = session;
    const { spent, sum } = advance(before, payload.info);
    session.sum = sum;
    if (!spent.some(Boolean) || (known.fork && at - known.fork.at < INSTANT_REPLAY_MS)) return;
    const id = `codex:${known.sessionId}:${at}:${sum.join('-')}`;
    emit({ id, agent: 'codex', file, offset, at, ...known, ...splitInput(...spent) });
  }
  return { badLines: scanJsonLines(file, visit, { wanted }).badLines };
}

export const codexRollout: LogFormat = {
  agent: 'codex',
  hasEntry: ({ type, payload }) => isObject(payload) && LINE_TYPES.includes(stringOf(type) ?? ''),
  read,
  promptIn: ({ payload }) =>
    isObject(payload) && payload.type === 'user_message' ? stringOf(payload.message) : undefined,
};
