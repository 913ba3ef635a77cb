import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { dataPath } from '../store/paths.ts';
import { READERS } from './agents.ts';
import { SAVED_OUTPUT } from './claude/discover.ts';
import type { LogRoot } from './format.ts';
import { findFiles } from './walk.ts';

const LOG_NAME = /\.(?:jsonl?|jsonl\.zst|ndjson|db|vscdb|sqlite|zip)$/i;
/** Where agents keep logins and keys, beside their logs. */
const PRIVATE_NAME =
  /^(?:\.?credentials|auth|oauth_creds|[\w-]+-(?:auth|oauth-tokens)|config|mcp-config|settings)\.json$/i;

const mayBeLog = (name: string): boolean => LOG_NAME.test(name) && !PRIVATE_NAME.test(name);

/** A file, whatever its name, or the files in a folder that could be logs. */
export function givenRoot(path: string): LogRoot {
  const files = (): string[] =>
    statSync(path, { throwIfNoEntry: false })?.isFile()
      ? findFiles([path], () => true)
      : findFiles([path], mayBeLog).filter((file) => !SAVED_OUTPUT.test(file));
  return { folder: path, files };
}

/** Everywhere that logs are looked for on this machine. */
export function logRoots(): LogRoot[] {
  const roots = [...READERS.flatMap((reader) => reader.roots?.() ?? []), givenRoot(dataPath('imports'))];
  return roots.map((root) => ({ ...root, folder: resolve(root.folder) }));
}
