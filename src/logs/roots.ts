import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { dataPath } from '../store/paths.ts';
import { READERS } from './agents.ts';
import { SAVED_OUTPUT } from './claude/discover.ts';
import type { LogRoot } from './format.ts';
import { findFiles } from './walk.ts';

const LOG_NAME = /\.(?:jsonl?|jsonl\.zst|ndjson|db|vscdb|sqlite|zip)$/i;

/** A file, whatever its name, or the files in a folder that could be logs. */
export function givenRoot(path: string): LogRoot {
  const files = (): string[] =>
    statSync(path, { throwIfNoEntry: false })?.isFile()
      ? findFiles([path], () => true)
      : findFiles([path], (name) => LOG_NAME.test(name)).filter((file) => !SAVED_OUTPUT.test(file));
  return { folder: path, files };
}

/** Everywhere that logs are looked for on this machine. */
export function logRoots(): LogRoot[] {
  const roots = [...READERS.flatMap((reader) => reader.roots?.() ?? []), givenRoot(dataPath('imports'))];
  return roots.map((root) => ({ ...root, folder: resolve(root.folder) }));
}
