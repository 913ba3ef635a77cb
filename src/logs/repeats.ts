import { groupBy } from '../base/collections.ts';
import type { RequestRecord } from './record.ts';

/** Drops each `provisional` request whose log has since been read further, and so has given its final form. */
export function withoutSuperseded(requests: RequestRecord[]): RequestRecord[] {
  if (!requests.some(({ provisional }) => provisional)) return requests;
  const threadOf = ({ sessionId, agentId }: RequestRecord): string => `${sessionId}:${agentId}`;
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

const likeness = (request: RequestRecord): string =>
  [request.at, request.model, request.inputTokens, request.cacheReadTokens, request.outputTokens].join();

/** Keeps a `copied` request only where its original was never seen, and then one copy of it. */
export function withoutCopies(requests: RequestRecord[]): RequestRecord[] {
  if (!requests.some(({ copied }) => copied)) return requests;
  const originals = requests.filter(({ copied }) => !copied);
  const seen = new Set(originals.map(likeness));
  const orphans = requests
    .filter(({ copied }) => copied)
    .sort((a, b) => (a.id < b.id ? -1 : 1))
    .filter((copy) => seen.size < seen.add(likeness(copy)).size);
  return originals.concat(orphans);
}
