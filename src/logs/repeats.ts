import { groupBy } from '../base/collections.ts';
import type { RequestRecord } from './record.ts';

/** Drops each `provisional` request whose log has since been read further, and so has given its final form. */
export function withoutSuperseded(requests: RequestRecord[]): RequestRecord[] {
  if (!requests.some(({ provisional }) => provisional)) return requests;
  const threadOf = ({ sessionId, agentId, storeRank }: RequestRecord): string =>
    [sessionId, agentId, storeRank].join();
  const finals = groupBy(
    requests.filter(({ provisional }) => !provisional),
    threadOf,
  );
  const isSuperseded = (request: RequestRecord): boolean =>
    (finals.get(threadOf(request)) ?? []).some(
      ({ at, offset }) => at >= request.at && offset >= request.offset,
    );
  return requests.filter((request) => !request.provisional || !isSuperseded(request));
}

const timeAndCounts = (request: RequestRecord): string =>
  [request.at, request.model, request.inputTokens, request.cacheReadTokens, request.outputTokens].join();

/** Keeps a `copied` request only where its original was never seen, and then one copy of it. */
export function withoutCopies(requests: RequestRecord[], likeness = timeAndCounts): RequestRecord[] {
  if (!requests.some(({ copied }) => copied)) return requests;
  const originalsFirst = requests.toSorted(
    (a, b) => Number(!b.copied) - Number(!a.copied) || (a.id < b.id ? -1 : 1),
  );
  const owners = new Map<string, string>();
  return originalsFirst.filter((request) => {
    const owner = owners.get(likeness(request)) ?? request.sessionId;
    owners.set(likeness(request), owner);
    return !request.copied || owner === request.sessionId;
  });
}
