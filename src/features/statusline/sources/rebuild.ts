import { parseObject } from '../../../base/json.ts';
import { findRebuilds } from '../../../context/rebuilds.ts';
import { parseRequest } from '../../../logs/claude/request.ts';
import { addRecord } from '../../../logs/dedupe.ts';
import type { RequestRecord } from '../../../logs/record.ts';
import { linesFromEnd } from '../../../logs/tail.ts';
import type { Pricer } from '../../../pricing/pricer.ts';
import type { PromptCache } from '../payload.ts';

export interface LastRebuild {
  at: number;
  cause: string;
}

const TAIL = { responses: 4, bytes: 320 * 1024 };

/** The client's word for it, with the cause named as `cco audit` names it. */
export function reportedRebuild({ missAt, missCause = '' }: PromptCache): LastRebuild | undefined {
  const changed = /^(?:system|tools|model|messages)/.exec(missCause)?.[0] ?? 'unknown';
  return missAt ? { at: missAt, cause: missCause.startsWith('ttl') ? 'expired' : changed } : undefined;
}

/** For clients that report nothing of the cache: a rebuild among the main conversation's last few responses. */
export function loggedRebuild(log: string, pricer: Pricer): LastRebuild | undefined {
  const requests = new Map<string, RequestRecord>();
  for (const line of linesFromEnd(log, TAIL.bytes)) {
    const entry = line.includes('"usage"') ? parseObject(line.toString()) : undefined;
    const request = entry && parseRequest(entry, log, 0);
    if (request && request.agentId === undefined) addRecord(requests, request);
    if (requests.size === TAIL.responses) break;
  }
  const last = findRebuilds([...requests.values()].reverse(), pricer).at(-1);
  return last && { at: last.request.at, cause: last.cause };
}
