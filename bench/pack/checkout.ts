import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { bareEnv, run } from '../support.ts';

/**
 * Makes `folder` a repository that borrows the objects of `clone` and has no branch or tag, and gives the
 * function that checks a commit out there. Nothing later than that commit can then be reached.
 */
export function workingCopy(clone: string, folder: string): (commit: string) => void {
  mkdirSync(folder, { recursive: true });
  const git = (...args: string[]): string => run('git', args, { cwd: folder, env: bareEnv(folder) });
  git('init', '-q');
  git('config', 'core.logAllRefUpdates', 'false');
  const objects = resolve(clone, git('-C', clone, 'rev-parse', '--git-path', 'objects').trim());
  writeFileSync(join(folder, '.git', 'objects', 'info', 'alternates'), `${objects}\n`);
  // Files are written byte for byte, so that none looks changed.
  writeFileSync(join(folder, '.git', 'info', 'attributes'), '* -text -eol -ident -working-tree-encoding\n');
  return (commit) => void git('checkout', '-q', '--force', '--detach', commit);
}
