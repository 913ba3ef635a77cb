import { homedir } from 'node:os';
import { join } from 'node:path';
import type { LogRoot } from '../format.ts';
import { namedFolders } from '../named-folders.ts';
import { findFiles } from '../walk.ts';

function rolloutsIn(home: string): string[] {
  const folders = [join(home, 'sessions'), join(home, 'archived_sessions')];
  const files = new Set(findFiles(folders, (name) => /\.jsonl(?:\.zst)?$/.test(name)));
  // While both forms exist, the compressed one may be unfinished or out of date.
  return [...files].filter((file) => !file.endsWith('.zst') || !files.has(file.slice(0, -'.zst'.length)));
}

export function codexRoots(): LogRoot[] {
  const homes = namedFolders('CODEX_HOME') ?? [join(homedir(), '.codex')];
  return homes.map((folder) => ({ agent: 'codex', folder, files: () => rolloutsIn(folder) }));
}
