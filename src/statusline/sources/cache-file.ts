import { existsSync, rmSync, statSync } from 'node:fs';
import { type JsonObject, parseObject } from '../../base/json.ts';
import { readText } from '../../base/text.ts';
import { DAY, HOUR } from '../../base/time.ts';
import { fileSize } from '../../logs/tail.ts';
import { recordFault } from '../../store/faults.ts';
import { listFolder, writeAtomic } from '../../store/files.ts';
import { FORMAT_VERSION, refuseNewerFormat } from '../../store/format.ts';
import { dataPath } from '../../store/paths.ts';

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
export function writeCache(path: string, content: string | Uint8Array): void {
  try {
    writeAtomic(path, content);
  } catch (error) {
    recordFault('statusline', error);
  }
}

export function writeCacheDocument(path: string, value: object): void {
  writeCache(path, JSON.stringify({ v: FORMAT_VERSION, ...value }));
}

/** Removes what no draw has written for a week, with the temporary files of draws that were killed. */
export function pruneCache(now: number): void {
  for (const folder of listFolder(cachePath())) {
    for (const name of listFolder(cachePath(folder))) {
      const path = cachePath(folder, name);
      const age = now - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? now);
      if (age > (name.endsWith('.tmp') ? HOUR : 7 * DAY)) rmSync(path, { force: true });
    }
  }
}
