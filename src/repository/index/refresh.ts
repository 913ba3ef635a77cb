import { setImmediate } from 'node:timers/promises';
import { recordFault } from '../../store/faults.ts';
import type { Project } from '../files.ts';
import { isSkippedPath, readSource } from '../source/read.ts';
import type { Scanner } from '../source/terms.ts';
import { createSummarizer, type Summary } from './entry.ts';
import { type Entry, loadEntries, saveEntries } from './storage.ts';

/** File times are this coarse at worst, so a second write within it could leave a stamp unchanged. */
const CLOCK_TICK_MS = 2000;
const FILES_PER_TURN = 100;

/**
 * Those of the project's files that are `wanted` and hold text, as they are now. A file is read only if its stamp
 * has changed. Runs that overlap need no lock: each entry is checked against the disk, whoever wrote it.
 */
export async function refreshIndex(
  { root, files }: Project,
  wanted: (path: string) => boolean,
  scan: Scanner,
  progress: (message: string) => void,
): Promise<Map<string, Summary>> {
  const settledBefore = Date.now() - CLOCK_TICK_MS;
  const stored = loadEntries(root);
  const lasting = new Map<string, Entry>();
  const indexed = new Map<string, Summary>();
  const summarize = createSummarizer(scan);
  let read = 0;
  for (const [position, { path, stamp, changedAt }] of files.entries()) {
    let entry = stored.get(path);
    if (entry?.stamp !== stamp) {
      if (!wanted(path) || isSkippedPath(path)) continue;
      entry = { stamp, ...summarize(readSource(root, path) ?? '') };
      if (++read % FILES_PER_TURN === 0) {
        progress(`Indexing file ${position + 1} of ${files.length}`);
        // Lets git, which runs meanwhile, hand over its output.
        await setImmediate();
      }
    }
    if (changedAt < settledBefore) lasting.set(path, entry);
    if (entry.chars > 0 && wanted(path)) indexed.set(path, entry);
  }
  if (lasting.size !== stored.size || [...lasting].some(([path, entry]) => stored.get(path) !== entry)) {
    try {
      saveEntries(root, lasting);
    } catch (error) {
      recordFault('index', error);
    }
  }
  return indexed;
}
