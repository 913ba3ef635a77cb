import {
  appendFileSync,
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode, isMissing } from '../base/errors.ts';
import { pause } from '../base/pause.ts';
import { HOUR } from '../base/time.ts';

const PRIVATE_FILE = { mode: 0o600 };

export function makePrivateFolder(path: string): void {
  mkdirSync(path, { recursive: true, mode: 0o700 });
}

/** Runs `write`, making the file's folder first only if that turns out to be missing. */
function inFolder(path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    makePrivateFolder(dirname(path));
    write();
  }
}

/** Windows refuses to replace a file for as long as a reader or a virus scanner has it open. */
function renameOver(from: string, to: string, triesLeft = 10): void {
  try {
    renameSync(from, to);
  } catch (error) {
    const isBusy = process.platform === 'win32' && /^(?:EPERM|EBUSY|EACCES)$/.test(errorCode(error) ?? '');
    if (!isBusy || triesLeft === 0) throw error;
    pause(10);
    renameOver(from, to, triesLeft - 1);
  }
}

/** Writes a file in place, holding only one piece at a time. */
export function writePieces(path: string, pieces: Iterable<string>, mode?: number): void {
  const descriptor = openSync(path, 'w', mode);
  try {
    for (const piece of pieces) writeFileSync(descriptor, piece);
  } finally {
    closeSync(descriptor);
  }
}

/** Replaces a file in one step: a reader, or a crash, sees the old content or the new. */
export function writeAtomic(path: string, content: string | Uint8Array | Iterable<string>): void {
  const temporary = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  inFolder(path, () => {
    try {
      if (typeof content === 'string' || content instanceof Uint8Array)
        writeFileSync(temporary, content, PRIVATE_FILE);
      else writePieces(temporary, content, PRIVATE_FILE.mode);
      renameOver(temporary, path);
    } catch (error) {
      if (!isMissing(error)) rmSync(temporary, { force: true });
      throw error;
    }
  });
}

/** Appends in one write. The newline comes first, so a line torn by a crash cannot swallow the next. */
export function appendLine(path: string, line: string): void {
  inFolder(path, () => appendFileSync(path, `\n${line}`, PRIVATE_FILE));
}

/** True for exactly one of any number of processes that claim `path`. */
export function claim(path: string): boolean {
  try {
    inFolder(path, () => writeFileSync(path, '', { ...PRIVATE_FILE, flag: 'wx' }));
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  }
}

/** The names in a folder; none if it does not exist. */
export function listFolder(path: string): string[] {
  try {
    return readdirSync(path);
  } catch (error) {
    if (isMissing(error)) return [];
    throw error;
  }
}

/** Removes the files of a cache that are older than `maxAgeMs`, and what killed writers have left. */
export function pruneFolder(folder: string, now: number, maxAgeMs: number): void {
  for (const name of listFolder(folder)) {
    const path = join(folder, name);
    const age = now - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? now);
    if (age > (name.endsWith('.tmp') ? HOUR : maxAgeMs)) rmSync(path, { force: true });
  }
}
