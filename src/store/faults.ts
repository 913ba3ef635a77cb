import { lstatSync, renameSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorMessage } from '../base/errors.ts';
import { shortHash } from '../base/hash.ts';
import { countOf } from '../base/json.ts';
import { claim } from './files.ts';
import { refuseNewerFile } from './format.ts';
import { appendEntry, readEntries } from './journal.ts';
import { dataPath } from './paths.ts';

export interface Fault {
  at: number;
  source: string;
  message: string;
}

const MAX_LOG_BYTES = 256 * 1024;
const MAX_MESSAGE_CHARS = 500;

/** The second place is for when the data folder itself is the fault. */
export function faultLogs(): string[] {
  return [dataPath('faults.jsonl'), join(tmpdir(), `cco-faults-${shortHash(dataPath())}.jsonl`)];
}

/** In a shared temporary folder, someone else may have put a link or a file under our name. */
function assertOwnFile(path: string): void {
  claim(path);
  const stats = lstatSync(path);
  if (!stats.isFile() || stats.uid !== (process.getuid?.() ?? stats.uid)) throw new Error('not our file');
  refuseNewerFile(path);
  if (stats.size > MAX_LOG_BYTES) renameSync(path, `${path}.old`);
}

/** Leaves a line for the doctor. Never throws. */
export function recordFault(source: string, error: unknown): void {
  const fault: Fault = { at: Date.now(), source, message: errorMessage(error).slice(0, MAX_MESSAGE_CHARS) };
  for (const path of faultLogs()) {
    try {
      assertOwnFile(path);
      appendEntry(path, fault);
      return;
    } catch {
      // Try the next place; after the last there is nobody left to tell.
    }
  }
}

/** Oldest first. */
export function readFaults(): Fault[] {
  return faultLogs()
    .flatMap((path) => readEntries(path).entries)
    .map((entry) => ({ at: countOf(entry.at), source: String(entry.source), message: String(entry.message) }))
    .sort((a, b) => a.at - b.at);
}
