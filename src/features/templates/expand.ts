import { resolve } from 'node:path';
import { Minimatch } from 'minimatch';
import { UserError } from '../../base/errors.ts';
import { estimateTokens } from '../../pricing/tokens.ts';
import type { Project } from '../../repository/files.ts';
import { GLOB_LIMITS, isTameGlob } from '../../repository/globs.ts';
import { pathWithin } from '../../repository/ignore/contextignore.ts';
import { isSkippedPath } from '../../repository/source/read.ts';

export interface Expansion {
  files: { path: string; tokens: number }[];
  /** Patterns that name no file now. */
  unmatched: string[];
}

/** What was typed in `cwd`, as a pattern from the project's root. */
export function rootedPattern(typed: string, root: string, cwd: string): string {
  const [, not = '', pattern = ''] = /^(!?)(.*)$/s.exec(typed) ?? [];
  const absolute = resolve(cwd, pattern.replaceAll('\\', '/'));
  const rooted = absolute === root ? '**' : pathWithin(root, absolute);
  if (rooted === undefined) throw new UserError(`"${typed}" is outside the project, ${root}.`);
  return not + rooted;
}

/** A name is first taken as it stands, since `[id].tsx` is a common file name. */
function matcherOf(pattern: string): (path: string) => boolean {
  if (!isTameGlob(pattern)) throw new UserError(`"${pattern.slice(0, 60)}" is too complex: ${GLOB_LIMITS}.`);
  const glob = new Minimatch(pattern, { dot: true, nocomment: true, nonegate: true });
  const folder = pattern.replace(/\/?$/, '/');
  return (path) => path === pattern || path.startsWith(folder) || glob.match(path);
}

/** Patterns only choose among the project's own listed files, so none can reach outside it. */
export function expandPatterns(patterns: string[], project: Project, model?: string): Expansion {
  const usable = project.files.filter(({ path }) => !isSkippedPath(path));
  const chosen = new Map<string, number>();
  const unmatched: string[] = [];
  for (const pattern of patterns) {
    const excludes = pattern.startsWith('!');
    const matches = matcherOf(excludes ? pattern.slice(1) : pattern);
    const found = usable.filter(({ path }) => matches(path));
    if (found.length === 0 && !excludes) unmatched.push(pattern);
    for (const { path, bytes } of found) {
      if (excludes) chosen.delete(path);
      else chosen.set(path, estimateTokens(bytes, model));
    }
  }
  return { files: [...chosen].map(([path, tokens]) => ({ path, tokens })), unmatched };
}
