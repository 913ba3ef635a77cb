import { existsSync } from 'node:fs';
import { expandHome } from '../store/paths.ts';

/** The folder that a variable names, or those of a comma-separated list. Undefined if it names none. */
export function namedFolders(variable: string): string[] | undefined {
  const value = process.env[variable] ?? '';
  // The agent itself takes the whole value for one folder, and a folder's name may have a comma.
  const names = existsSync(value) ? [value] : value.split(',').map((name) => expandHome(name.trim()));
  const folders = [...new Set(names.filter(Boolean))];
  return folders.length > 0 ? folders : undefined;
}
