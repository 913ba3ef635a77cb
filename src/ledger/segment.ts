import { groupBy } from '../base/collections.ts';
import { isObject, type JsonObject, objectsOf } from '../base/json.ts';
import type { RequestRecord } from '../logs/record.ts';
import { FORMAT_VERSION } from '../store/format.ts';
import { readEntries } from '../store/journal.ts';
import type { Bookmark } from './bookmark.ts';

/** What one run learned. Requests and the bookmarks that vouch for them are stored together or not at all. */
export interface Segment {
  requests: RequestRecord[];
  bookmarks: Bookmark[];
  /** The number of requests in the whole ledger when this was written. Fewer later means that a segment is lost. */
  ledgerSize: number;
}

type Shared = Pick<
  RequestRecord,
  'agent' | 'sessionId' | 'agentId' | 'project' | 'file' | 'model' | 'requestedModel' | 'readerVersion'
>;
type Row = [
  id: string,
  at: number,
  offset: number,
  input: number,
  output: number,
  cacheRead: number,
  cacheWrite: number,
  cacheWrite1h: number,
  rest?: Partial<RequestRecord>,
];

/** Keeps lines short, so that damage costs little and no line nears the reader's limit. */
const ITEMS_PER_LINE = 1000;

function inChunks<T>(items: T[]): T[][] {
  return Array.from({ length: Math.ceil(items.length / ITEMS_PER_LINE) }, (_, index) =>
    items.slice(index * ITEMS_PER_LINE, (index + 1) * ITEMS_PER_LINE),
  );
}

function split(request: RequestRecord): { shared: Shared; row: Row } {
  const {
    agent,
    sessionId,
    agentId,
    project,
    file,
    model,
    requestedModel,
    readerVersion,
    id,
    at,
    offset,
    inputTokens,
    outputTokens,
    cacheReadTokens,
    cacheWriteTokens,
    cacheWrite1hTokens,
    ...rest
  } = request;
  const row: Row = [
    id,
    at,
    offset,
    inputTokens,
    outputTokens,
    cacheReadTokens,
    cacheWriteTokens,
    cacheWrite1hTokens,
  ];
  if (Object.values(rest).some((value) => value !== undefined)) row.push(rest);
  return { shared: { agent, sessionId, agentId, project, file, model, requestedModel, readerVersion }, row };
}

// Written out by index: this runs for every request on every report.
function joined(shared: Shared, row: Row): RequestRecord {
  const request: RequestRecord = {
    id: row[0],
    agent: shared.agent,
    sessionId: shared.sessionId,
    agentId: shared.agentId,
    project: shared.project,
    file: shared.file,
    offset: row[2],
    model: shared.model,
    requestedModel: shared.requestedModel,
    readerVersion: shared.readerVersion,
    at: row[1],
    inputTokens: row[3],
    outputTokens: row[4],
    cacheReadTokens: row[5],
    cacheWriteTokens: row[6],
    cacheWrite1hTokens: row[7],
  };
  return row[8] ? Object.assign(request, row[8]) : request;
}

/** Equal for two records exactly when they would be stored alike. */
export function storedForm(request: RequestRecord): string {
  return JSON.stringify(split(request));
}

export function encodeSegment({ requests, bookmarks, ledgerSize }: Segment): Buffer {
  const groups = groupBy(requests.map(split), ({ shared }) => Object.values(shared).join('\0'));
  const entries: object[] = [
    ...[...groups.values()]
      .flatMap(inChunks)
      .map((group) => ({ shared: group[0]?.shared, rows: group.map(({ row }) => row) })),
    ...inChunks(bookmarks).map((chunk) => ({ bookmarks: chunk })),
  ];
  entries.push({ linesBefore: entries.length, ledgerSize });
  return Buffer.concat(
    entries.map((entry) => Buffer.from(`${JSON.stringify({ v: FORMAT_VERSION, ...entry })}\n`)),
  );
}

function isBookmark(value: JsonObject): value is JsonObject & Bookmark {
  return typeof value.file === 'string' && typeof value.stamp === 'string';
}

/** As much of a segment as can be read, and whether that is all of it. */
export function readSegment(path: string): Segment & { whole: boolean } {
  const { entries } = readEntries(path);
  const requests: RequestRecord[] = [];
  for (const { shared, rows } of entries) {
    if (isObject(shared) && Array.isArray(rows))
      for (const row of rows) requests.push(joined(shared as Shared, row));
  }
  const last = entries.at(-1);
  return {
    requests,
    bookmarks: entries.flatMap(({ bookmarks }) => objectsOf(bookmarks)).filter(isBookmark),
    ledgerSize: Number(last?.ledgerSize ?? 0),
    whole: last?.linesBefore === entries.length - 1,
  };
}
