import { contextTokens } from '../pricing/usage.ts';
import type { RequestRecord } from './record.ts';

/** The main conversation's copy before a side chain's replay, then the earliest, then by path. */
function hasBetterClaim(a: RequestRecord, b: RequestRecord): boolean {
  if ((a.agentId === undefined) !== (b.agentId === undefined)) return a.agentId === undefined;
  if (a.at !== b.at) return a.at < b.at;
  return a.file === b.file ? a.offset <= b.offset : a.file < b.file;
}

function isMoreComplete(a: RequestRecord, b: RequestRecord): boolean {
  if (!a.estimated !== !b.estimated) return !a.estimated;
  if (a.outputTokens !== b.outputTokens) return a.outputTokens > b.outputTokens;
  return contextTokens(a) > contextTokens(b);
}

/** Joins two copies of one response, in either order: the original's place, and the most complete counts. */
export function mergeCopies(a: RequestRecord, b: RequestRecord): RequestRecord {
  const [owner, other] = hasBetterClaim(a, b) ? [a, b] : [b, a];
  const isReplay = owner.agentId === undefined && other.agentId !== undefined;
  if (isReplay || !isMoreComplete(other, owner)) return owner;
  const { at, sessionId, agentId, project, file, offset } = owner;
  return { ...other, at, sessionId, agentId, project, file, offset };
}

/** Adds a record to a set that holds each response once. */
export function addRecord(records: Map<string, RequestRecord>, record: RequestRecord): void {
  const known = records.get(record.id);
  records.set(record.id, known ? mergeCopies(known, record) : record);
}
