import { existsSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { stringOf } from '../../base/json.ts';
import { DAY } from '../../base/time.ts';
import { listFolder } from '../../store/files.ts';
import { readEntries } from '../../store/journal.ts';
import { dataPath } from '../../store/paths.ts';
import { archiveFolder, stateFolder } from './places.ts';

const REGISTER = 'archives';

const foldersOf = (log: string): string[] => [archiveFolder(log), stateFolder(archiveFolder(log))];

/** The client deletes tool results by age. This keeps an archive as young as the log that points into it. */
export function renewArchive(transcriptPath: string, now: number): void {
  for (const folder of foldersOf(transcriptPath)) {
    for (const name of listFolder(folder)) utimesSync(join(folder, name), now / 1000, now / 1000);
  }
}

/** Deletes the archives of conversations that can no longer be resumed. */
export function expireArchives(now: number): void {
  for (const name of listFolder(dataPath(REGISTER))) {
    const entry = dataPath(REGISTER, name);
    const log = stringOf(readEntries(entry).entries[0]?.transcriptPath);
    // A session that keeps no log may still be running.
    const recent = now - (statSync(entry, { throwIfNoEntry: false })?.mtimeMs ?? now) < DAY;
    if (!log || recent || existsSync(log)) continue;
    for (const folder of foldersOf(log)) rmSync(folder, { recursive: true, force: true });
    rmSync(entry, { force: true });
  }
}
