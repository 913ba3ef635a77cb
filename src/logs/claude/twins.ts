import { mergeCopies } from '../dedupe.ts';
import type { RequestRecord } from '../record.ts';
import { countedId } from './request.ts';

/**
 * Joins the copies of a response of which one was logged with a request id and one without, and which so have
 * different ids. The desktop app's audit log does that behind a gateway, and release 0.1.0 stored its lines so.
 */
export function withoutTwins(records: RequestRecord[]): RequestRecord[] {
  const withCounts = records.filter(({ id, sideCalls }) => !sideCalls && id.includes(':'));
  if (withCounts.length === 0) return records;
  const counted = new Map(withCounts.map((record) => [record.id, record]));
  const joined = new Set<RequestRecord>();
  const merged = records.map((record) => {
    const twin = counted.get(countedId(record.id, record));
    if (!twin) return record;
    joined.add(twin);
    return { ...mergeCopies(record, twin), id: record.id };
  });
  return merged.filter((record) => !joined.has(record));
}
