import { existsSync } from 'node:fs';
import { type JsonObject, parseObject } from '../../../base/json.ts';
import { readText } from '../../../base/text.ts';
import { DAY } from '../../../base/time.ts';
import { fileSize } from '../../../logs/tail.ts';
import { writeDocument } from '../../../store/documents.ts';
import { recordFault } from '../../../store/faults.ts';
import { listFolder, pruneFolder } from '../../../store/files.ts';
import { refuseNewerFormat } from '../../../store/format.ts';
import { dataPath } from '../../../store/paths.ts';

const MAX_BYTES = 1024 * 1024;

/** Everything here can be worked out again, so a damaged file is simply replaced. */
export function cachePath(...parts: string[]): string {
  return dataPath('statusline', 'cache', ...parts);
}

/** Zero also where the data folder cannot be read: a draw then works from the logs alone. */
export function storedSize(path: string): number {
  return existsSync(path) ? fileSize(path) : 0;
}

export function readCache<T>(path: string): (Partial<T> & JsonObject) | undefined {
  const stored = parseObject(readText(path, MAX_BYTES) ?? '');
  if (stored) refuseNewerFormat(stored, path);
  return stored as (Partial<T> & JsonObject) | undefined;
}

/** A full or read-only disk makes the next draw slower, and must not cost this one its figure. */
export function writeCacheDocument(path: string, value: object): void {
  try {
    writeDocument(path, value);
  } catch (error) {
    recordFault('statusline', error);
  }
}

/** Removes what no draw has written for a week, with the temporary files of draws that were killed. */
export function pruneCache(now: number): void {
  for (const folder of listFolder(cachePath())) pruneFolder(cachePath(folder), now, 7 * DAY);
}
