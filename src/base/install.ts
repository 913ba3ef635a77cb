import { join } from 'node:path';

/** A path inside this installation of cco. It holds only in the bundles, which all sit in `dist/`. */
export function installPath(...parts: string[]): string {
  return join(__dirname, '..', ...parts);
}
