import { UserError } from '../../base/errors.ts';
import { cco } from '../../base/mention.ts';
import { findGitRoot } from '../../base/repository.ts';
import { estimateTokens } from '../../pricing/tokens.ts';
import { contextIgnoreTest, listProject } from '../../repository/files.ts';
import {
  type Base,
  type Change,
  commitOf,
  committedChanges,
  currentBranch,
  guessBase,
  type LineCounts,
  lineCounts,
  namedBase,
  uncommittedChanges,
} from '../../repository/git/changes.ts';
import { readHistory } from '../../repository/git/history.ts';
import { type Git, openGit } from '../../repository/git/run.ts';
import { type FileKind, kindOf } from '../../repository/source/kind.ts';
import { readSource } from '../../repository/source/read.ts';
import { type Related, relatedFiles } from './related.ts';

export interface ChangedFile extends Change, Partial<LineCounts> {
  kind: FileKind;
  /** Null where there is nothing to read: the file is deleted, binary, generated or huge. */
  tokens: number | null;
}

export interface GitContext extends Related {
  root: string;
  /** Null on a detached HEAD. */
  branch: string | null;
  /** What the changes are counted from; null if they are only the uncommitted ones. */
  base: string | null;
  changed: ChangedFile[];
  /** Changed paths that are not listed, such as those in `.contextignore`. */
  hidden: number;
}

export interface GitRequest {
  cwd: string;
  base?: string;
  model?: string;
}

const KIND_ORDER: FileKind[] = ['source', 'test', 'config', 'example', 'other', 'docs'];
export const LAST_COMMIT = 'HEAD~1';

/** With nothing uncommitted and nothing on the branch, the last commit is the work in hand. */
async function findChanges(
  git: Git,
  base: Base | undefined,
  mayFallBack: boolean,
): Promise<{ base?: Base; changes: Change[] }> {
  const [pending, onBranch] = await Promise.all([
    uncommittedChanges(git),
    base ? committedChanges(git, base.commit) : [],
  ]);
  const byPath = new Map(onBranch.map((change) => [change.path, change]));
  for (const change of pending) {
    const earlier = change.status === 'modified' && byPath.get(change.path);
    if (change.status === 'renamed') byPath.delete(change.from ?? '');
    byPath.set(change.path, { ...(earlier || change), committed: false });
  }
  if (byPath.size > 0 || !mayFallBack) {
    return { base: onBranch.length > 0 || !mayFallBack ? base : undefined, changes: [...byPath.values()] };
  }
  const commit = await commitOf(git, LAST_COMMIT);
  return commit
    ? { base: { name: LAST_COMMIT, commit }, changes: await committedChanges(git, commit) }
    : { changes: [] };
}

/** The files of the work in hand: those changed on the branch or not yet committed, and what goes with them. */
export async function gitContext({ cwd, base: named, model }: GitRequest): Promise<GitContext> {
  const root = findGitRoot(cwd);
  if (!root)
    throw new UserError(
      `${cwd} is not in a git repository. "${cco('pack')}" and "${cco('anatomy')}" work without one.`,
    );
  const git = openGit(root);
  const [project, history, branch, head] = await Promise.all([
    listProject(cwd),
    readHistory(git),
    currentBranch(git),
    commitOf(git, 'HEAD'),
  ]);
  const start = await (named === undefined ? guessBase(git, branch) : namedBase(git, named));
  const { base, changes } = await findChanges(git, start, named === undefined);
  const counts = head ? await lineCounts(git, base?.commit ?? head) : undefined;

  const listed = new Set(project.files.map(({ path }) => path));
  const isIgnored = contextIgnoreTest(root);
  const tokensOf = (path: string): number | null => {
    const text = listed.has(path) ? readSource(root, path) : undefined;
    return text === undefined ? null : estimateTokens(text.length, model);
  };
  const changed = changes
    .filter(({ path, status }) => listed.has(path) || (status === 'deleted' && !isIgnored(path)))
    .map((change) => ({
      ...change,
      ...counts?.get(change.path),
      kind: kindOf(change.path),
      tokens: tokensOf(change.path),
    }))
    .sort(
      (a, b) =>
        Number(a.committed) - Number(b.committed) || KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind),
    );
  return {
    root,
    branch: branch ?? null,
    base: base?.name ?? null,
    changed,
    hidden: changes.length - changed.length,
    ...relatedFiles(
      changed.map(({ path }) => path),
      { paths: [...listed], history, tokensOf },
    ),
  };
}
