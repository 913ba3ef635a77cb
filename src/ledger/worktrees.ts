import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { orNothing } from '../logs/walk.ts';
import { listFolder } from '../store/files.ts';

// What the disk tells of git's worktrees, without starting git.

export interface Worktree {
  folder: string;
  /** The repository's own folder. */
  of: string;
}

/** A folder with a `.git`. `of` is absent for a repository's own. */
export interface Checkout {
  folder: string;
  of?: string;
}

const textOf = (file: string): string | undefined => orNothing(() => readFileSync(file, 'utf8').trim());

/** On Windows `/home/me` is absolute too, but it is another machine's path. */
function isLocal(path: string): boolean {
  return process.platform === 'win32' ? /^[a-z]:[\\/]/i.test(path) : isAbsolute(path);
}

/** A bare repository is its own folder, unless it is hidden inside one as `.git` or `.bare`. */
function repositoryAt(gitFolder: string): string {
  return basename(gitFolder).startsWith('.')
    ? dirname(gitFolder)
    : gitFolder.replace(/[\\/]\.git(?:[\\/]modules)(?=[\\/])/, '');
}

function checkoutAt(folder: string): Checkout | undefined {
  const link = join(folder, '.git');
  const stats = orNothing(() => statSync(link, { throwIfNoEntry: false }));
  if (!stats?.isFile()) return stats && { folder };
  const named = /^gitdir: *(.+)/.exec(textOf(link) ?? '')?.[1];
  const own = named ? resolve(folder, named) : '';
  // A submodule has such a file too, and belongs to whatever it is in.
  if (basename(dirname(own)) !== 'worktrees' || /[\\/]modules$/.test(dirname(dirname(own)))) return undefined;
  return { folder, of: repositoryAt(dirname(dirname(own))) };
}

/** Finds the nearest checkout at or above a folder, looking at each folder once. */
export function checkoutFinder(): (folder: string) => Checkout | undefined {
  const known = new Map<string, Checkout | undefined>();
  function find(folder: string): Checkout | undefined {
    if (!known.has(folder)) {
      known.set(
        folder,
        checkoutAt(folder) ?? (dirname(folder) === folder ? undefined : find(dirname(folder))),
      );
    }
    return known.get(folder);
  }
  return (folder) => (isLocal(folder) ? find(folder) : undefined);
}

/** Git lists a deleted worktree until it is pruned. */
export function listedWorktrees(repository: string): Worktree[] {
  const list = join(repository, '.git', 'worktrees');
  return (orNothing(() => listFolder(list)) ?? []).flatMap((name) => {
    const link = textOf(join(list, name, 'gitdir'));
    return link ? { folder: dirname(resolve(list, name, link)), of: repository } : [];
  });
}
