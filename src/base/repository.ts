import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** The nearest folder at or above `folder` that has a `.git`, found without starting git. */
export function findGitRoot(folder: string): string | undefined {
  for (let current = resolve(folder); ; current = dirname(current)) {
    if (existsSync(join(current, '.git'))) return current;
    if (dirname(current) === current) return undefined;
  }
}

/** The repository that `folder` is in or, outside git, the folder itself. */
export function projectRoot(folder: string): string {
  return findGitRoot(folder) ?? resolve(folder);
}
