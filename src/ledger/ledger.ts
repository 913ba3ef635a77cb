import { existsSync } from 'node:fs';
import { shortHash } from '../base/hash.ts';
import { mergeCopies } from '../logs/dedupe.ts';
import type { RequestRecord } from '../logs/record.ts';
import { dataPath } from '../store/paths.ts';
import type { Bookmark } from './bookmark.ts';
import { corrected, isOutdated, READER_VERSION, supersededBy } from './correction.ts';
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
  /** Stored requests were read anew, so the segments hold them twice. */
  isCorrected?: boolean;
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

/** Of two stored forms of a request, the one from the newer readers holds. */
function restored(known: RequestRecord, later: RequestRecord): RequestRecord {
  if (known.readerVersion !== later.readerVersion) {
    return (known.readerVersion ?? 1) > (later.readerVersion ?? 1) ? known : later;
  }
  return known.superseded || later.superseded ? later : relocated(known, later);
}

export function openLedger(logFolder: string): Ledger {
  const folder = dataPath('ledger', shortHash(logFolder));
  const { requests, bookmarks } = unstoredLedger();
  const segments = readSegments(folder);
  for (const segment of segments) {
    // A segment has each request once.
    const isFirst = requests.size === 0 && segment.state !== 'damaged';
    segment.requests.forEach((request) => {
      const known = isFirst ? undefined : requests.get(request.id);
      requests.set(request.id, known ? restored(known, request) : request);
    });
    for (const bookmark of segment.bookmarks) bookmarks.set(bookmark.file, bookmark);
  }
  const hasLoss = segments.some(({ state, ledgerSize }) => state === 'damaged' || ledgerSize > requests.size);
  return { folder, segments, requests, bookmarks: hasLoss ? new Map() : bookmarks, hasLoss };
}

function joined(known: RequestRecord, read: RequestRecord, { bookmarks }: Ledger): RequestRecord {
  if (known.superseded) return read;
  const hasMoved = known.file === read.file || !existsSync(known.file);
  const merged = (hasMoved ? relocated : mergeCopies)(known, read);
  return isOutdated(known) ? corrected(known, read, merged, bookmarks.get(known.file)) : merged;
}

/**
 * Adds what was just read from the logs, and gives the requests that are new or changed. `newFiles` are the logs that
 * these readers had not read before.
 */
export function enter(
  ledger: Ledger,
  read: Map<string, RequestRecord>,
  newFiles: Set<string>,
): RequestRecord[] {
  const { requests } = ledger;
  // They are marked and not removed, so that a segment that a killed run left behind cannot bring them back.
  const changed = supersededBy(requests.values(), read, newFiles).map(
    (request): RequestRecord => ({ ...request, readerVersion: READER_VERSION, superseded: true }),
  );
  for (const request of read.values()) {
    request.readerVersion = READER_VERSION;
    const known = requests.get(request.id);
    const merged = known ? joined(known, request, ledger) : request;
    if (known && isOutdated(known)) ledger.isCorrected = true;
    if (!known || storedForm(known) !== storedForm(merged)) changed.push(merged);
  }
  for (const request of changed) requests.set(request.id, request);
  return changed;
}

/** Stores what a run has learned. `current` has the bookmark of every log that still exists. */
export function saveLedger(ledger: Ledger, changed: RequestRecord[], current: Bookmark[]): void {
  const { folder, segments, requests } = ledger;
  if (!folder) return;
  const ledgerSize = requests.size;
  const moved = current.filter((bookmark) => bookmark !== ledger.bookmarks.get(bookmark.file));
  const isWorn = ledger.hasLoss || segments.some(({ state }) => state !== 'sound');
  if (isWorn || ledger.isCorrected || segments.length > MAX_SEGMENTS) {
    replaceSegments(folder, segments, { requests: [...requests.values()], bookmarks: current, ledgerSize });
  } else if (changed.length + moved.length > 0) {
    writeSegment(folder, { requests: changed, bookmarks: moved, ledgerSize });
  }
}
