import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { platformIgnoresCase } from '../../base/path-case.ts';
import { findGitRoot } from '../../base/repository.ts';
import { clientPath } from '../../store/paths.ts';
import { createMatcher, type IgnoreMatcher } from './matcher.ts';
import type { IgnoreRule } from './rules.ts';

export const CONTEXTIGNORE = '.contextignore';

/** The test by which git sets `core.ignoreCase`: whether the file system finds a name in another case. */
function ignoresCase(root: string): boolean {
  if (existsSync(join(root, '.git'))) return existsSync(join(root, '.GiT'));
  return platformIgnoresCase();
}

/** The `.contextignore` files in and below `root`, over the user's own. */
export function contextIgnore(root: string): IgnoreMatcher {
  const globalFile = clientPath(CONTEXTIGNORE);
  return createMatcher(root, { fileName: CONTEXTIGNORE, globalFile, ignoreCase: ignoresCase(root) });
}

/** The `.gitignore` files in and below `root`, for a folder that git does not manage. */
export function gitIgnore(root: string): IgnoreMatcher {
  return createMatcher(root, { fileName: '.gitignore', ignoreCase: ignoresCase(root) });
}

/** `path` as seen from `folder`, with `/`; undefined unless it is inside. */
export function pathWithin(folder: string, path: string): string | undefined {
  const inside = relative(folder, path);
  const names = inside.split(sep);
  const [first = ''] = names;
  return first === '' || first === '..' || isAbsolute(inside) ? undefined : names.join('/');
}

/** The repository that `folder` is in or, outside git, the highest folder above it that has rules. */
export function ignoreRoot(folder: string): string {
  const repository = findGitRoot(folder);
  if (repository) return repository;
  let root = resolve(folder);
  for (let current = root; dirname(current) !== current; current = dirname(current)) {
    if (existsSync(join(current, CONTEXTIGNORE))) root = current;
  }
  return root;
}

/** The rule that excludes a file, for someone working in `cwd`. A file elsewhere falls under its own project. */
export function excludingRule(file: string, cwd: string): IgnoreRule | undefined {
  const own = ignoreRoot(cwd);
  const root = pathWithin(own, file) ? own : ignoreRoot(dirname(file));
  const path = pathWithin(root, file);
  return path ? contextIgnore(root)(path) : undefined;
}
