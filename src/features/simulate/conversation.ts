import type { RequestRecord } from '../../logs/record.ts';
import type { Thread } from '../../logs/thread.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import type { Usage } from '../../pricing/usage.ts';
import { type REFETCH, type Turn, turnsOf } from '../fold/index.ts';
import { type Need, needsOf } from './needs.ts';

/** A thread, ready to be replayed any number of times. */
export interface Conversation {
  turns: Turn[];
  /** What each turn's response drew on. */
  needs(): Need[][];
  /** False for a turn that is replayed but not counted: copied history, or outside the filters. */
  counts(turn: Turn): boolean;
  /** The price of a request made at this turn; 0 if the turn does not count. */
  cost(turn: Turn, usage: Usage): number;
  /** What each cut is charged whatever the log shows, if not the usual. */
  flat?: typeof REFETCH;
}

export function conversationOf(
  thread: Thread,
  isOwn: (request: RequestRecord) => boolean,
  pricer: Pricer,
): Conversation {
  let needs: Need[][] | undefined;
  const counts = (turn: Turn): boolean => isOwn(turn.request);
  return {
    turns: turnsOf(thread),
    // Most conversations never fold, and this is the costly part.
    needs(): Need[][] {
      needs ??= needsOf(thread);
      return needs;
    },
    counts,
    cost: (turn, usage) => (counts(turn) ? (pricer.cost(usage) ?? 0) : 0),
  };
}
