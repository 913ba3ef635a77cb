import { existsSync } from 'node:fs';
import { shortHash } from '../base/hash.ts';
import { mergeCopies } from '../logs/dedupe.ts';
import type { RequestRecord } from '../logs/record.ts';
import { dataPath } from '../store/paths.ts';
import type { Bookmark } from './bookmark.ts';
import { storedForm } from './segment.ts';
import { readSegments, replaceSegments, type StoredSegment, writeSegment } from './segment-files.ts';

/** More than this many are merged into one. */
const MAX_SEGMENTS = 24;

/** All that is known of the logs under one folder. Requests are added and completed, never removed. */
export interface Ledger {
  /** Absent for a ledger that is not to be stored. */
  folder?: string;
  segments: StoredSegment[];
  requests: Map<string, RequestRecord>;
  bookmarks: Map<string, Bookmark>;
  /** Stored requests were lost. Those whose logs still exist come back by reading every log again. */
  hasLoss: boolean;
}

export function unstoredLedger(): Ledger {
  return { segments: [], requests: new Map(), bookmarks: new Map(), hasLoss: false };
}

/** As `mergeCopies`, but where both are the same line of the same conversation, `later` says where that is now. */
function relocated(known: RequestRecord, later: RequestRecord): RequestRecord {
  const merged = mergeCopies(known, later);
  const isSameLine =
    known.at === later.at && known.sessionId === later.sessionId && known.agentId === later.agentId;
  return isSameLine ? { ...merged, file: later.file, offset: later.offset } : merged;
}

export function openLedger(logFolder: string): Ledger {
  const folder = dataPath('ledger', shortHash(logFolder));
  const { requests, bookmarks } = unstoredLedger();
  const segments = readSegments(folder);
  for (const segment of segments) {
    for (const request of segment.requests) {
      const known = requests.get(request.id);
      requests.set(request.id, known ? relocated(known, request) : request);
    }
    for (const bookmark of segment.bookmarks) bookmarks.set(bookmark.file, bookmark);
  }
  const hasLoss = segments.some(({ state, ledgerSize }) => state === 'damaged' || ledgerSize > requests.size);
  return { folder, segments, requests, bookmarks: hasLoss ? new Map() : bookmarks, hasLoss };
}

/** Adds what was just read from the logs, and gives the requests that are new or changed. */
export function enter({ requests }: Ledger, read: Iterable<RequestRecord>): RequestRecord[] {
  const changed: RequestRecord[] = [];
  for (const request of read) {
    const known = requests.get(request.id);
    const hasMoved = known && (known.file === request.file || !existsSync(known.file));
    const merged = known ? (hasMoved ? relocated : mergeCopies)(known, request) : request;
    if (known && storedForm(known) === storedForm(merged)) continue;
    requests.set(request.id, merged);
    changed.push(merged);
  }
  return changed;
}

/** Stores what a run has learned. `current` has the bookmark of every log that still exists. */
export function saveLedger(ledger: Ledger, changed: RequestRecord[], current: Bookmark[]): void {
  const { folder, segments, requests } = ledger;
  if (!folder) return;
  const ledgerSize = requests.size;
  const moved = current.filter((bookmark) => bookmark !== ledger.bookmarks.get(bookmark.file));
  if (ledger.hasLoss || segments.length > MAX_SEGMENTS || segments.some(({ state }) => state !== 'sound')) {
    replaceSegments(folder, segments, { requests: [...requests.values()], bookmarks: current, ledgerSize });
  } else if (changed.length + moved.length > 0) {
    writeSegment(folder, { requests: changed, bookmarks: moved, ledgerSize });
  }
}
