import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { groupBy } from '../base/collections.ts';
import { countOf } from '../base/json.ts';
import { MINUTE } from '../base/time.ts';
import { codexRoots } from '../logs/codex/discover.ts';
import { type RateLimit, readRateLimits } from '../logs/codex/rate-limits.ts';
import { orNothing } from '../logs/walk.ts';
import { readDocument, writeDocument } from '../store/documents.ts';
import { type Account, seriesName, surplusNames } from './files.ts';
import { type Reading, readingOf, WINDOW_MS, WINDOW_NAMES } from './reading.ts';
import { withReadings } from './series.ts';
import { accountPath, updateSeries } from './store.ts';

/** Some file systems keep times to the nearest two seconds. */
const STAMP_SLACK_MS = 2000;

/** By its length, which Codex gives to within a minute. A plan may have the week alone, in the first place. */
function asReading({ at, minutes, percent, resetsAt }: RateLimit): Reading | undefined {
  const window = WINDOW_NAMES.find((name) => Math.abs(WINDOW_MS[name] / MINUTE - minutes) <= 5);
  return window && readingOf(window, at, percent, resetsAt);
}

/** A log that was copied in keeps its old date of writing, but not its date of change. */
function touchedAt(file: string): number {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats ? Math.max(stats.mtimeMs, stats.ctimeMs) : 0;
}

function sync(account: Account, files: string[]): void {
  const bookmark = accountPath(account, 'scanned.json');
  const startedAt = Date.now();
  const scannedAt = readDocument(bookmark, ({ at }) => countOf(at)) ?? 0;
  const since = scannedAt > startedAt ? 0 : scannedAt - STAMP_SLACK_MS;
  const changed = files.filter((file) => touchedAt(file) >= since);
  const readings = changed.flatMap((file) =>
    (orNothing(() => readRateLimits(file)) ?? []).flatMap((limit) => asReading(limit) ?? []),
  );
  const windows = groupBy(readings, seriesName);
  for (const name of surplusNames([...windows.keys()])) windows.delete(name);
  for (const own of windows.values()) {
    const some = own as [Reading, ...Reading[]];
    updateSeries(account, some[0], (known) => withReadings(known, some));
  }
  if (changed.length > 0) writeDocument(bookmark, { at: startedAt });
}

/** Brings the store up to date with the rollouts that have changed, and gives Codex's accounts. */
export function syncCodex(): Account[] {
  return codexRoots().map(({ folder, files }) => {
    const account: Account = { agent: 'codex', folder: resolve(folder) };
    sync(account, files());
    return account;
  });
}
