import { homedir } from 'node:os';
import { join } from 'node:path';
import { listFolder } from '../../store/files.ts';
import type { LogRoot } from '../format.ts';
import { namedFolders } from '../named-folders.ts';
import { findFiles, orNothing } from '../walk.ts';

/** A project's folder also holds checkpoints, saved tool output and programs. */
function chatsIn(folder: string): string[] {
  const chats = (orNothing(() => listFolder(folder)) ?? []).map((project) => join(folder, project, 'chats'));
  return findFiles(chats, (name) => /\.jsonl?$/.test(name));
}

export function geminiRoots(): LogRoot[] {
  const homes = namedFolders('GEMINI_CLI_HOME') ?? [homedir()];
  // Under the sandbox of macOS it writes to `.cache`.
  const bases = homes.flatMap((home) =>
    process.platform === 'darwin' ? [home, join(home, '.cache')] : home,
  );
  const folders = namedFolders('GEMINI_DATA_DIR') ?? bases.map((base) => join(base, '.gemini', 'tmp'));
  return folders.map((folder) => ({ agent: 'gemini', folder, files: () => chatsIn(folder) }));
}
