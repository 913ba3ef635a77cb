import type { Usage } from '../pricing/usage.ts';
import type * as catalog from './catalog.ts';

export type Agent = (typeof catalog)[keyof typeof catalog]['name'];

/** One model response, in the same shape for every agent. It holds no prompt and no file content. */
export interface RequestRecord extends Usage {
  /** The same on every copy of the response, in any file and on any machine. */
  id: string;
  agent: Agent;
  sessionId: string;
  /** Set for a subagent's request. */
  agentId?: string;
  /** The working directory; empty where the log has none. */
  project: string;
  /** The log that it was read from, and the byte offset of its first line there. */
  file: string;
  offset: number;
  /** The counts are worked out from text lengths, not reported by the API. */
  estimated?: boolean;
  /** Why the API could not use the cache, in its own word. */
  cacheMissReason?: string;
  /** Where an agent keeps one session in several stores: the place of this one among them, 1 being the best. */
  storeRank?: number;
  /** In a forked session, whose log may replay its parent's requests: the parent, and the time of the fork. */
  fork?: {
    parent: string;
    at: number;
    /** The log itself says that this request is no replay. */
    isOwn?: true;
  };
  /** It came with the history of another session, under a new id. It counts only if the original is unknown. */
  copied?: true;
  /** Its log ended before the line that gives it its lasting id. It counts only until that line is read. */
  provisional?: true;
}
