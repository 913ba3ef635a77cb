import { findGitRoot } from '../../base/repository.ts';
import { listProject } from '../../repository/files.ts';
import { uncommittedChanges } from '../../repository/git/changes.ts';
import { type Commit, readHistory } from '../../repository/git/history.ts';
import { openGit } from '../../repository/git/run.ts';
import { pathWithin } from '../../repository/ignore/contextignore.ts';
import { readSource } from '../../repository/source/read.ts';
import { recordFault } from '../../store/faults.ts';
import { readPatterns } from '../../store/patterns.ts';
import { type Indexing, type KnownFile, knownFiles } from './known-files.ts';

/** All that the ranking knows of a project. */
export interface Evidence {
  files: KnownFile[];
  read(path: string): string | undefined;
  history: Commit[];
  uncommitted: Set<string>;
  /** From 0 to 1: how useful a file was in earlier sessions. */
  useful: Map<string, number>;
  /** Where the user stands: empty, or ending in `/`. */
  folder: string;
}

/** The share of a file's sessions that put it to use. One more is counted, so that a single session says less. */
function usefulFiles(root: string): Map<string, number> {
  try {
    return new Map(
      readPatterns(root).files.map(({ path, readSessions, usedSessions, editedSessions }) => [
        pathWithin(root, path) ?? path,
        Math.max(usedSessions, editedSessions) / (Math.max(readSessions, editedSessions) + 1),
      ]),
    );
  } catch (error) {
    recordFault('pack', error);
    return new Map();
  }
}

/** Git works while the files are indexed. Where it fails, the pack does without its signals. */
export async function gatherEvidence(cwd: string, indexing: Indexing): Promise<Evidence> {
  const repository = findGitRoot(cwd);
  const git = repository && openGit(repository);
  // First, because it takes two commands in a row, and the second cannot start while files are being read.
  const pending = git ? uncommittedChanges(git).catch(() => []) : [];
  const listing = listProject(cwd);
  const [{ root, folder }, files, history, changes] = await Promise.all([
    listing,
    listing.then((project) => knownFiles(project, indexing)),
    git ? readHistory(git) : [],
    pending,
  ]);
  const changed = new Set(changes.map(({ path }) => path));
  return {
    files,
    read: (path) => readSource(root, path),
    history,
    // Before the first commit every file is new, and none stands out.
    uncommitted: files.every(({ path }) => changed.has(path)) ? new Set() : changed,
    useful: usefulFiles(root),
    folder,
  };
}
