import { fields, openGit } from '../../../repository/git/run.ts';
import { writeCacheDocument } from './cache-file.ts';
import { type GitSnapshot, type GitStatus, readHead, snapshotFile } from './git.ts';

async function askGit(root: string): Promise<GitStatus> {
  const git = openGit(root);
  const entries = fields(await git('status', '--porcelain=v2', '--branch', '--no-renames', '-z'));
  const count = (pattern: RegExp): number => entries.filter((entry) => pattern.test(entry)).length;
  const header = (name: string): string =>
    entries.find((entry) => entry.startsWith(`# branch.${name} `)) ?? '';
  const numberIn = (text: string, pattern: RegExp): number => Number(pattern.exec(text)?.[1] ?? 0);
  const against = header('oid').endsWith('(initial)') ? '--cached' : 'HEAD';
  const lines = count(/^[1u] /) > 0 ? await git('diff', '--shortstat', against, '--') : '';
  return {
    branch: header('head').split(' ')[2],
    conflicts: count(/^u /),
    staged: count(/^1 [^.]/),
    modified: count(/^1 .[^.]/),
    untracked: count(/^\? /),
    ahead: numberIn(header('ab'), /\+(\d+)/),
    behind: numberIn(header('ab'), /-(\d+)/),
    added: numberIn(lines, /(\d+) insertion/),
    removed: numberIn(lines, /(\d+) deletion/),
  };
}

/** A failure is stored too, so that a repository which git refuses is not tried on every draw. */
export async function refreshGitStatus(root: string): Promise<void> {
  const started = Date.now();
  const head = readHead(root);
  const status = await askGit(root).catch(() => undefined);
  const at = Date.now();
  writeCacheDocument(snapshotFile(root), { at, tookMs: at - started, head, status } satisfies GitSnapshot);
}
