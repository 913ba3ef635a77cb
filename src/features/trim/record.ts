import { countOf, type JsonObject } from '../../base/json.ts';
import type { Choice } from './choice.ts';
import { mapValues, namesOf } from './habits.ts';

/** In a session's folder. A resumed conversation takes its choice from here, whatever has changed since. */
export const RECORD_FILE = 'trim.json';

export interface TrimRecord extends Choice {
  /** The client's own deferred tools. A notice that names them again is a whole list, as after a compaction. */
  clientDeferred: string[];
  /** Estimated tokens off each request of the main conversation: in all, and by the key of each thing trimmed. */
  tokens: number;
  saved: Record<string, number>;
  /** The same in characters, from which a resumed conversation counts on. */
  savedChars: Record<string, number>;
  /** Deferred tools that the main conversation has since loaded. */
  loaded: string[];
}

export function parseRecord(stored: JsonObject): TrimRecord | undefined {
  if (!Array.isArray(stored.deferred)) return undefined;
  return {
    deferred: namesOf(stored.deferred),
    whole: namesOf(stored.whole),
    unused: namesOf(stored.unused),
    clientDeferred: namesOf(stored.clientDeferred),
    tokens: countOf(stored.tokens),
    saved: mapValues(stored.saved, countOf),
    savedChars: mapValues(stored.savedChars, countOf),
    loaded: namesOf(stored.loaded),
  };
}
