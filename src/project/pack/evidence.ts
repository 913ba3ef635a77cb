import { findGitRoot } from '../../base/repository.ts';
import { listProject, type Project } from '../files.ts';
import { uncommittedChanges } from '../git/changes.ts';
import { type Commit, readHistory } from '../git/history.ts';
import { openGit } from '../git/run.ts';
import type { Summary } from '../index/entry.ts';
import { refreshIndex } from '../index/refresh.ts';
import { type FileKind, kindOf } from '../source/kind.ts';
import { isSkippedPath, readSource } from '../source/read.ts';
import type { Scanner } from '../source/terms.ts';

interface KnownFile {
  path: string;
  bytes: number;
  kind: FileKind;
  /** Tests have none. They are often most of a repository, and their names and history find them. */
  summary?: Summary;
}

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

type Progress = (message: string) => void;

async function knownFiles(project: Project, scan: Scanner, progress: Progress): Promise<KnownFile[]> {
  const files = project.files.map(({ path, bytes }) => ({ path, bytes, kind: kindOf(path) }));
  const tests = new Set(files.filter(({ kind }) => kind === 'test').map(({ path }) => path));
  const summaries = await refreshIndex(project, (path) => !tests.has(path), scan, progress);
  return files
    .map((file) => ({ ...file, summary: summaries.get(file.path) }))
    .filter(({ path, summary }) => summary || (tests.has(path) && !isSkippedPath(path)));
}

/** Git works while the files are indexed. Where it fails, the pack does without its signals. */
export async function gatherEvidence(cwd: string, scan: Scanner, progress: Progress): Promise<Evidence> {
  const listing = listProject(cwd);
  const repository = findGitRoot(cwd);
  const git = repository && openGit(repository);
  const [{ root, folder }, files, history, changes] = await Promise.all([
    listing,
    listing.then((project) => knownFiles(project, scan, progress)),
    git ? readHistory(git) : [],
    git ? uncommittedChanges(git).catch(() => []) : [],
  ]);
  const changed = new Set(changes.map(({ path }) => path));
  return {
    files,
    read: (path) => readSource(root, path),
    history,
    // Before the first commit every file is new, and none stands out.
    uncommitted: files.every(({ path }) => changed.has(path)) ? new Set() : changed,
    useful: new Map(),
    folder,
  };
}
