import { groupBy } from '../base/collections.ts';
import { readerOf } from './agents.ts';
import type { RequestRecord } from './record.ts';

const sessionKey = ({ agent, sessionId }: RequestRecord): string => `${agent}:${sessionId}`;

/** Any store with real counts goes before one with estimates only. */
const ESTIMATE_PENALTY = 100;

function fromBestStores(requests: RequestRecord[]): RequestRecord[] {
  const best = new Map<string, { rank: number; score: number; project: string }>();
  for (const request of requests.filter(({ storeRank }) => storeRank !== undefined)) {
    const { storeRank: rank = 0, estimated } = request;
    const score = rank + (estimated ? ESTIMATE_PENALTY : 0);
    const known = best.get(sessionKey(request));
    const project = known?.project || request.project;
    best.set(
      sessionKey(request),
      known && known.score <= score ? { ...known, project } : { rank, score, project },
    );
  }
  if (best.size === 0) return requests;
  return requests.flatMap((request) => {
    const store = request.storeRank === undefined ? undefined : best.get(sessionKey(request));
    if (!store) return request;
    // The store with the best counts may not be the one that names the project.
    return store.rank === request.storeRank ? { ...request, project: request.project || store.project } : [];
  });
}

/** Drops what different ids report twice: a session kept in several stores, and the history that a fork replays. */
export function withoutOverlap(requests: RequestRecord[]): RequestRecord[] {
  const byAgent = groupBy(requests, ({ agent }) => agent);
  const kept = [...byAgent].map(([agent, own]) => readerOf(agent)?.withoutRepeats?.(own) ?? own);
  return fromBestStores(([] as RequestRecord[]).concat(...kept));
}
