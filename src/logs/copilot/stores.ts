import { groupBy } from '../../base/collections.ts';
import type { RequestRecord } from '../record.ts';

/** The `storeRank` of each of Copilot's stores. The numbers are kept in ledgers. */
export const STORE_RANK = {
  usageEvents: 1,
  traces: 2,
  telemetry: 3,
  events: 4,
  chatSession: 5,
  sessionTotals: 6,
  transcript: 7,
} as const;

/**
 * A session that an older version began has its first requests in its events alone, since the table of usage
 * came later. They are ranked with the table's rows, so that the two count together.
 */
export function withEarlierEvents(requests: RequestRecord[]): RequestRecord[] {
  const earlier = new Set<RequestRecord>();
  for (const own of groupBy(requests, ({ sessionId }) => sessionId).values()) {
    const inStore = (rank: number): RequestRecord[] =>
      own.filter(({ storeRank, copied }) => storeRank === rank && !copied).sort((a, b) => a.at - b.at);
    const [rows, events] = [inStore(STORE_RANK.usageEvents), inStore(STORE_RANK.events)];
    const firstRowAt = rows[0]?.at ?? 0;
    // The two stores' clocks differ a little, so time alone could take one request for two.
    const surplus = events.slice(0, Math.max(0, events.length - rows.length));
    for (const event of surplus) if (event.at < firstRowAt) earlier.add(event);
  }
  return requests.map((request) =>
    earlier.has(request) ? { ...request, storeRank: STORE_RANK.usageEvents } : request,
  );
}
