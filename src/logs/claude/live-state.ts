import { countOf, objectOf, parseObject, stringOf } from '../../base/json.ts';
import { HOUR, MINUTE } from '../../base/time.ts';
import { contextTokens } from '../../pricing/usage.ts';
import { linesFromEnd } from '../tail.ts';
import { agentIdOf, parseRequest } from './request.ts';

/** Where a conversation stands. Every field is absent before its first response. */
export interface LiveState {
  model?: string;
  /** What the latest request carried or, after a compaction, what that left, if the log says. */
  contextTokens?: number;
  /** The context was compacted after the latest request, so nothing of it is cached. */
  compacted?: boolean;
  lastRequestAt?: number;
  /** Absent if no recent request wrote to the cache. */
  cacheLifetimeMs?: number;
  clientVersion?: string;
}

/** Room for a few results with images between the end of the log and its latest response. */
const MAX_TAIL_BYTES = 8 * 1024 * 1024;
const MAX_RESPONSE_LINES = 12;

/** Reads only the end of the log, so its cost does not grow with the session. */
export function readLiveState(file: string): LiveState {
  const state: LiveState = {};
  const owner = agentIdOf({}, file);
  let responseLines = 0;
  for (const line of linesFromEnd(file, MAX_TAIL_BYTES)) {
    if (!line.includes('"usage"') && !line.includes('"compact_boundary"')) continue;
    const entry = parseObject(line.toString());
    // After a fold, the client logs the kept messages again, with no usage.
    if (!entry || entry.copyOf || (owner === undefined && agentIdOf(entry, file) !== undefined)) continue;
    state.clientVersion ??= stringOf(entry.version);
    if (entry.subtype === 'compact_boundary' && !state.model && !state.compacted) {
      state.compacted = true;
      state.contextTokens = countOf(objectOf(entry.compactMetadata).postTokens) || undefined;
    }
    const request = parseRequest(entry, file, 0);
    if (!request) continue;
    state.model ??= request.model;
    state.lastRequestAt ??= request.at;
    if (!state.compacted) state.contextTokens ??= contextTokens(request);
    if (request.cacheWriteTokens > 0) state.cacheLifetimeMs = request.cacheWrite1hTokens ? HOUR : 5 * MINUTE;
    if (state.cacheLifetimeMs || ++responseLines === MAX_RESPONSE_LINES) break;
  }
  return state;
}
