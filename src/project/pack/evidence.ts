import { findGitRoot, projectRoot } from '../../base/repository.ts';
import { listProject } from '../files.ts';
import { uncommittedChanges } from '../git/changes.ts';
import { readHistory } from '../git/history.ts';
import { openGit } from '../git/run.ts';
import { refreshIndex } from '../index/refresh.ts';
import { readSource } from '../source/read.ts';
import type { Scanner } from '../source/terms.ts';
import type { Evidence } from './survey.ts';

/** Git works while the files are indexed. Where it fails, the pack does without its signals. */
export async function gatherEvidence(
  cwd: string,
  scan: Scanner,
  progress: (message: string) => void,
): Promise<Evidence> {
  const root = projectRoot(cwd);
  const git = findGitRoot(cwd) ? openGit(root) : undefined;
  const listing = listProject(cwd);
  const [{ folder }, files, history, changes] = await Promise.all([
    listing,
    listing.then((project) => refreshIndex(project, scan, progress)),
    git ? readHistory(git) : [],
    git ? uncommittedChanges(git).catch(() => []) : [],
  ]);
  const changed = new Set(changes.map(({ path }) => path));
  return {
    files,
    read: (path) => readSource(root, path),
    history,
    // Before the first commit every file is new, and none stands out.
    uncommitted: new Set(files.every(({ path }) => changed.has(path)) ? [] : changed),
    useful: new Map(),
    folder,
  };
}
