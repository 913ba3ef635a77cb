import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { shortHash } from '../../../base/hash.ts';
import { findGitRoot } from '../../../base/repository.ts';
import { readText } from '../../../base/text.ts';
import { MINUTE } from '../../../base/time.ts';
import { cachePath, readCache } from './cache-file.ts';
import type { Job } from './jobs.ts';

export interface GitStatus {
  branch?: string;
  conflicts: number;
  staged: number;
  modified: number;
  untracked: number;
  ahead: number;
  behind: number;
  added: number;
  removed: number;
}

export interface GitSnapshot {
  at: number;
  /** How long git took. */
  tookMs: number;
  head?: string;
  /** Absent if git failed. */
  status?: GitStatus;
}

const FRESH_MS = 5000;
/** In a repository where git is slow, it runs for at most a tenth of the time. */
const REST_FACTOR = 10;
const MAX_AGE_MS = 10 * MINUTE;
const MAX_REF_BYTES = 4096;

export const snapshotFile = (root: string): string => cachePath('git', `${shortHash(root)}.json`);

/** The text of HEAD. In a worktree or a submodule, `.git` is a file that names the real folder. */
export function readHead(root: string): string | undefined {
  const dotGit = join(root, '.git');
  const named = statSync(dotGit).isFile()
    ? /^gitdir: (.+)/.exec(readText(dotGit, MAX_REF_BYTES) ?? '')?.[1]
    : dotGit;
  return named && readText(resolve(root, named, 'HEAD'), MAX_REF_BYTES)?.trim();
}

/** Without starting git, except where refs are kept in a table and HEAD holds a placeholder. */
export function readBranch(cwd: string, askGit: () => string | undefined): string | undefined {
  const root = findGitRoot(cwd);
  const head = (root && readHead(root)) || '';
  const branch = /^ref: refs\/(?:heads\/)?(.+)/.exec(head)?.[1];
  if (branch === '.invalid') return askGit();
  return branch ?? /^([0-9a-f]{7})[0-9a-f]{33,57}$/.exec(head)?.[1];
}

/** The last status that a worker took, unless that was long ago or on another branch. */
export function cachedGitStatus(cwd: string, now: number, defer: (job: Job) => void): GitStatus | undefined {
  const root = findGitRoot(cwd);
  if (!root) return undefined;
  const { at = 0, tookMs = 0, head, status } = readCache<GitSnapshot>(snapshotFile(root)) ?? {};
  const age = head === readHead(root) ? Math.abs(now - at) : Number.POSITIVE_INFINITY;
  if (!(age < Math.max(FRESH_MS, tookMs * REST_FACTOR))) defer({ kind: 'git', root });
  return age < MAX_AGE_MS ? status : undefined;
}
