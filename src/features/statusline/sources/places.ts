import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { sumBy } from '../../../base/collections.ts';
import { shortHash } from '../../../base/hash.ts';
import type { JsonObject } from '../../../base/json.ts';
import { type ScanOptions, scanJsonLines } from '../../../logs/json-lines.ts';

/** How far a log has been read. `mark` is a hash of the bytes just before `offset`. */
interface Place {
  offset: number;
  mark: string;
  size: number;
  changedAt: number;
}

export type Places = Record<string, Place>;

export interface Growth {
  file: string;
  from: number;
  size: number;
  changedAt: number;
  /** What was read before is no longer there, so `from` is zero. */
  rewritten: boolean;
}

const MARK_BYTES = 128;
/** A draw reads this much in a few tens of milliseconds. More is a worker's job. */
const MAX_DRAW_BYTES = 2 * 1024 * 1024;

function markAt(file: string, offset: number): string {
  const bytes = Buffer.alloc(Math.min(offset, MARK_BYTES));
  const descriptor = openSync(file, 'r');
  try {
    readSync(descriptor, bytes, 0, bytes.length, offset - bytes.length);
    return shortHash(bytes.toString('latin1'));
  } finally {
    closeSync(descriptor);
  }
}

function growthOf(file: string, place: Place | undefined, since: number): Growth | undefined {
  try {
    const stats = statSync(file);
    const { size, mtimeMs: changedAt } = stats;
    if (!stats.isFile() || changedAt < since) return undefined;
    if (size === place?.size && changedAt === place.changedAt) return undefined;
    const from = place?.offset ?? 0;
    const mark = markAt(file, from);
    const rewritten = place !== undefined && (size < from || mark !== place.mark);
    return { file, from: rewritten ? 0 : from, size, changedAt, rewritten };
  } catch {
    // Reports too pass over a log that has gone or cannot be read.
    return undefined;
  }
}

/** The logs that have changed since they were read, among those last written after `since`. */
export function findGrowth(files: Iterable<string>, places: Places, since = 0): Growth[] {
  return [...files].flatMap((file) => growthOf(file, places[file], since) ?? []);
}

export function fitsInDraw(growth: Growth[]): boolean {
  return sumBy(growth, ({ size, from }) => size - from) <= MAX_DRAW_BYTES;
}

/** Reads the new lines of a log, and moves its place past them. */
export function readGrowth(
  { file, from, size, changedAt }: Growth,
  places: Places,
  visit: (entry: JsonObject, offset: number) => void,
  wanted?: ScanOptions['wanted'],
): void {
  const { offset } = scanJsonLines(file, visit, { from, wanted });
  places[file] = { offset, mark: markAt(file, offset), size, changedAt };
}
