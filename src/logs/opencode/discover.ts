import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { listFolder } from '../../store/files.ts';
import type { LogRoot } from '../format.ts';
import { namedFolders } from '../named-folders.ts';
import { findFiles, orNothing } from '../walk.ts';

/** Each release channel has a database of its own. The folder also holds logins, which are never opened. */
function filesIn(folder: string): string[] {
  const names = orNothing(() => listFolder(folder)) ?? [];
  const databases = names.filter((name) => /^opencode.*\.db$/.test(name) || name === process.env.OPENCODE_DB);
  return [
    ...findFiles(
      databases.map((name) => join(folder, name)),
      () => true,
    ),
    ...findFiles([join(folder, 'storage', 'message')], (name) => name.endsWith('.json')),
  ];
}

export function opencodeRoots(): LogRoot[] {
  const { XDG_DATA_HOME, OPENCODE_DB = '' } = process.env;
  // The same place on every platform.
  const usual = join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'opencode');
  const roots = (namedFolders('OPENCODE_DATA_DIR') ?? [usual]).map(
    (folder): LogRoot => ({ agent: 'opencode', folder, files: () => filesIn(folder) }),
  );
  if (!isAbsolute(OPENCODE_DB)) return roots;
  return [
    ...roots,
    { agent: 'opencode', folder: OPENCODE_DB, files: () => findFiles([OPENCODE_DB], () => true) },
  ];
}
