import { groupBy } from '../base/collections.ts';
import { readThreads } from '../logs/claude/read-threads.ts';
import type { RequestRecord } from '../logs/record.ts';
import { fileSize } from '../logs/tail.ts';
import type { Thread } from '../logs/thread.ts';
import { orNothing } from '../logs/walk.ts';
import type { Pricer } from '../pricing/pricer.ts';
import { attribute } from './attribution.ts';
import type { Item } from './items.ts';

/** A thread, with the cost of some requests spread over its items. */
export interface Conversation {
  thread: Thread;
  /** At least one, all of one session. The thread may hold others: copied history, or unselected days. */
  requests: [RequestRecord, ...RequestRecord[]];
  items: Item[];
}

/** A log's text is held in memory while it is examined. */
const MAX_LOG_BYTES = 256 * 1024 * 1024;

function* conversationsIn(file: string, requests: RequestRecord[], pricer: Pricer): Generator<Conversation> {
  const byId = new Map(requests.map((request) => [request.id, request]));
  for (const thread of orNothing(() => (fileSize(file) > MAX_LOG_BYTES ? [] : readThreads(file))) ?? []) {
    const held = thread.steps.flatMap(
      (step) => (step.kind === 'response' && byId.get(step.request.id)) || [],
    );
    for (const [sessionId, own] of groupBy(held, (request) => request.sessionId)) {
      const billed = ({ id }: RequestRecord): RequestRecord | undefined =>
        byId.get(id)?.sessionId === sessionId ? byId.get(id) : undefined;
      yield { thread, requests: own as Conversation['requests'], items: attribute(thread, billed, pricer) };
    }
  }
}

/**
 * Reads the logs behind some de-duplicated requests, each once, and one at a time. A request is in no
 * conversation if it is another agent's, or its log is gone or too large.
 */
export function* conversationsOf(
  requests: RequestRecord[],
  pricer: Pricer,
  progress?: (message: string) => void,
): Generator<Conversation> {
  const claude = requests.filter(({ agent }) => agent === 'claude-code');
  const logs = [...groupBy(claude, ({ file }) => file)];
  for (const [index, [file, own]] of logs.entries()) {
    progress?.(`Reading log ${index + 1} of ${logs.length}`);
    yield* conversationsIn(file, own, pricer);
  }
  progress?.('');
}
