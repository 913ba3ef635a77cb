import { setImmediate } from 'node:timers/promises';
import { recordFault } from '../../store/faults.ts';
import type { Project } from '../files.ts';
import { isSkippedPath, readSource } from '../source/read.ts';
import type { Scanner } from '../source/terms.ts';
import { type IndexedFile, summarize } from './entry.ts';
import { type Entry, loadEntries, saveEntries } from './storage.ts';

/** File times are this coarse at worst, so a second write within it could leave a stamp unchanged. */
const CLOCK_TICK_MS = 2000;
const FILES_PER_TURN = 100;

/**
 * The project's readable text files, as they are now. Only those whose stamp has changed are read.
 * Runs that overlap need no lock: each entry is checked against the disk before use, whoever wrote it.
 */
export async function refreshIndex(
  { root, files }: Project,
  scan: Scanner,
  progress: (message: string) => void,
): Promise<IndexedFile[]> {
  const settledBefore = Date.now() - CLOCK_TICK_MS;
  const stored = loadEntries(root);
  const lasting = new Map<string, Entry>();
  const indexed: IndexedFile[] = [];
  let read = 0;
  for (const [position, { path, stamp, changedAt }] of files.entries()) {
    let entry = stored.get(path);
    if (entry?.stamp !== stamp) {
      if (isSkippedPath(path)) continue;
      entry = { stamp, ...summarize(readSource(root, path) ?? '', scan) };
      if (++read % FILES_PER_TURN === 0) {
        progress(`Indexing file ${position + 1} of ${files.length}`);
        // Lets git, which runs meanwhile, hand over its output.
        await setImmediate();
      }
    }
    if (changedAt < settledBefore) lasting.set(path, entry);
    if (entry.chars > 0) indexed.push({ path, ...entry });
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
