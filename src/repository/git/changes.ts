import { UserError } from '../../base/errors.ts';
import { fields, type Git } from './run.ts';

export type ChangeStatus = 'modified' | 'added' | 'deleted' | 'renamed' | 'untracked' | 'conflicted';

export interface Change {
  path: string;
  status: ChangeStatus;
  /** The old path of a renamed file. */
  from?: string;
  /** False while some of the change is still in the working tree or the index. */
  committed: boolean;
}

export interface LineCounts {
  added: number;
  removed: number;
}

export interface Base {
  name: string;
  /** Where HEAD left it. */
  commit: string;
}

const MAIN_BRANCHES = ['origin/HEAD', 'origin/main', 'origin/master', 'main', 'master', 'trunk', 'develop'];

function statusOf(code: string): ChangeStatus {
  if (code === '??') return 'untracked';
  if (/U|AA|DD/.test(code)) return 'conflicted';
  if (code.includes('D')) return 'deleted';
  if (code.includes('R')) return 'renamed';
  return /[AC]/.test(code) ? 'added' : 'modified';
}

export async function uncommittedChanges(git: Git): Promise<Change[]> {
  // The branch line is asked for because simple-git waits 50 ms on a command that prints nothing.
  const flags = ['--porcelain', '-z', '--untracked-files=all', '--branch', '--no-ahead-behind'];
  const rest = fields(await git('status', ...flags))
    .slice(1)
    .reverse();
  const changes: Change[] = [];
  for (let entry = rest.pop(); entry !== undefined; entry = rest.pop()) {
    const code = entry.slice(0, 2);
    const from = /[RC]/.test(code) ? rest.pop() : undefined;
    changes.push({ path: entry.slice(3), status: statusOf(code), from, committed: false });
  }
  return changes;
}

export async function committedChanges(git: Git, since: string): Promise<Change[]> {
  const list = (renames: string): Promise<string> =>
    git('diff', '--name-status', '-z', renames, since, 'HEAD', '--');
  // Finding renames takes the old files' content, which a partial clone may lack.
  const rest = fields(await list('-M').catch(() => list('--no-renames'))).reverse();
  const changes: Change[] = [];
  for (let code = rest.pop(); code !== undefined; code = rest.pop()) {
    const from = /^[RC]/.test(code) ? rest.pop() : undefined;
    changes.push({ path: rest.pop() ?? '', status: statusOf(code), from, committed: true });
  }
  return changes;
}

/** Lines added and removed between a commit and the working tree. Binary files, and partial clones, may have none. */
export async function lineCounts(git: Git, since: string): Promise<Map<string, LineCounts>> {
  const output = await git('diff', '--numstat', '-z', '-M', since, '--').catch(() => '');
  const rows = output.matchAll(/(\d+|-)\t(\d+|-)\t(?:\0[^\0]*\0)?([^\0]*)\0/g);
  return new Map(
    [...rows]
      .filter(([, added]) => added !== '-')
      .map(([, added, removed, path = '']) => [path, { added: Number(added), removed: Number(removed) }]),
  );
}

/** The output of a question that git may have no answer to. */
async function ask(git: Git, ...args: string[]): Promise<string | undefined> {
  return (await git(...args).catch(() => '')).trim() || undefined;
}

export function commitOf(git: Git, revision: string): Promise<string | undefined> {
  return ask(git, 'rev-parse', '--verify', `${revision}^{commit}`);
}

/** Undefined on a detached HEAD. */
export function currentBranch(git: Git): Promise<string | undefined> {
  return ask(git, 'symbolic-ref', '--short', 'HEAD');
}

export async function namedBase(git: Git, name: string): Promise<Base> {
  const commit = name.startsWith('-') ? undefined : await ask(git, 'merge-base', name, 'HEAD');
  if (!commit) throw new UserError(`"${name}" is not a branch or commit that shares history with HEAD.`);
  return { name, commit };
}

/** Of the usual main branches, the one that HEAD left most recently. The current branch is not its own base. */
export async function guessBase(git: Git, branch: string | undefined): Promise<Base | undefined> {
  const patterns = MAIN_BRANCHES.map((name) => `refs/${name.includes('/') ? 'remotes' : 'heads'}/${name}`);
  const format = '--format=%(if)%(symref)%(then)%(symref:short)%(else)%(refname:short)%(end)';
  const existing = new Set((await ask(git, 'for-each-ref', format, ...patterns))?.split('\n'));
  const onMain = MAIN_BRANCHES.includes(branch ?? '');
  const names = [...existing].filter((name) => !onMain || name === `origin/${branch}`);
  const bases = await Promise.all(
    names.map(async (name) => {
      const commit = await namedBase(git, name).then(
        (base) => base.commit,
        () => undefined,
      );
      if (!commit) return [];
      return [{ name, commit, ahead: Number(await git('rev-list', '--count', `${commit}..HEAD`, '--')) }];
    }),
  );
  return bases.flat().sort((a, b) => a.ahead - b.ahead)[0];
}
