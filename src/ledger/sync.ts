import { errorMessage, isMissing } from '../base/errors.ts';
import { addRecord } from '../logs/dedupe.ts';
import type { LogRoot } from '../logs/format.ts';
import type { RequestRecord } from '../logs/record.ts';
import type { Bookmark } from './bookmark.ts';
import { isOutdated } from './correction.ts';
import { enter, type Ledger, openLedger, saveLedger, unstoredLedger } from './ledger.ts';
import { scanLog } from './scan.ts';

/** A folder of logs after its ledger has been brought up to date. */
export interface Source {
  root: LogRoot;
  /** The files that are there now. */
  logs: Bookmark[];
  /** Also those of logs that are gone. */
  requests: Map<string, RequestRecord>;
}

export interface SyncOptions {
  /** Whether the stored ledger takes part. */
  stored: boolean;
  /** Called for each file and each request, with the number of requests read under this root. */
  onRead(file: string, requests: number): void;
  warn(message: string): void;
}

function openOrDoWithout({ folder }: LogRoot, warn: SyncOptions['warn']): Ledger {
  try {
    const ledger = openLedger(folder);
    if (ledger.hasLoss) {
      warn(
        `Part of the ledger in ${ledger.folder} was damaged or removed. It is rebuilt from the logs that still exist.`,
      );
    }
    return ledger;
  } catch (error) {
    warn(`The ledger cannot be read, so only logs that still exist are counted. ${errorMessage(error)}`);
    return unstoredLedger();
  }
}

/** No fault of a log or of the data folder stops a report: it is told, and the rest is counted. */
export function syncSource(root: LogRoot, files: string[], { stored, onRead, warn }: SyncOptions): Source {
  const ledger = stored ? openOrDoWithout(root, warn) : unstoredLedger();
  const read = new Map<string, RequestRecord>();
  const logs: Bookmark[] = [];
  const newFiles = new Set<string>();
  for (const file of files) {
    onRead(file, read.size);
    const take = (request: RequestRecord): void => {
      addRecord(read, request);
      onRead(file, read.size);
    };
    try {
      const stored = ledger.bookmarks.get(file);
      const known = stored && !isOutdated(stored) ? stored : undefined;
      const log = scanLog(file, root.agent, known, take);
      logs.push(log);
      if (log.agent && !known) newFiles.add(file);
    } catch (error) {
      if (!isMissing(error)) warn(`Could not read ${file}: ${errorMessage(error)}.`);
    }
  }
  const changed = enter(ledger, read, newFiles);
  try {
    saveLedger(ledger, changed, logs);
  } catch (error) {
    warn(`This report is complete, but the ledger could not be saved: ${errorMessage(error)}`);
  }
  return { root, logs, requests: ledger.requests };
}
