import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, join } from 'node:path';

export function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Files at or under `roots` whose name passes `matches`, sorted. Links are followed, and nothing is seen twice. */
export function findFiles(roots: string[], matches: (name: string) => boolean): string[] {
  const files = new Set<string>();
  const folders = new Set<string>();

  function visit(path: string, kind: Dirent | Stats): void {
    if (kind.isSymbolicLink()) follow(path);
    else if (kind.isFile() && matches(basename(path))) files.add(path);
    else if (kind.isDirectory() && !folders.has(path)) {
      folders.add(path);
      for (const entry of orNothing(() => readdirSync(path, { withFileTypes: true })) ?? []) {
        visit(join(path, entry.name), entry);
      }
    }
  }

  function follow(path: string): void {
    const real = orNothing(() => realpathSync.native(path));
    const stats = real && orNothing(() => statSync(real));
    if (real && stats) visit(real, stats);
  }

  for (const root of roots) follow(root);
  return [...files].sort();
}
