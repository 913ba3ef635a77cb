import { mkdirSync, realpathSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadRequests } from '../../src/ledger/load.ts';
import { ClaudeLog } from '../support/claude-log.ts';
import { ccoJson } from '../support/cli.ts';
import { git, scratch } from '../support/scratch.ts';

const spend = (cwd: string, usd: number, log = new ClaudeLog({ cwd })) =>
  log.reply({ model: 'claude-haiku-4-5', input: usd * 1e6 });
const byProject = (...args: string[]) =>
  Object.fromEntries(
    ccoJson(['usage', '--by', 'project', ...args]).rows.map((row) => [row.key, row.costUsd]),
  );

function repository(path = join(realpathSync(scratch()), 'app')) {
  mkdirSync(path, { recursive: true });
  git(path, 'init');
  git(path, 'commit', '--allow-empty', '-m', 'First');
  return path;
}

/** $1 in a repository, and $2 in its worktree. */
function withWorktree(place = (app: string) => join(app, '..', 'feature'), app = repository()) {
  const tree = place(app);
  git(app, 'worktree', 'add', '--detach', tree);
  spend(app, 1);
  return { app, tree, log: spend(tree, 2) };
}

it('gives a repository and its worktree one row, in each report', () => {
  const { app } = withWorktree();
  expect(byProject()).toEqual({ [app]: 3 });
  expect(ccoJson(['report']).projects).toMatchObject([{ key: app, costUsd: 3 }]);
  expect(ccoJson(['carbon']).projects).toMatchObject([{ name: app }]);
  expect(ccoJson(['export', 'jsonl']).map((row) => row.project)).toEqual([app, app]);
});

it('selects all of the project from either folder, and one worktree by its name', () => {
  const { app, tree } = withWorktree();
  spend(`${app}-other`, 4);
  for (const cwd of [app, tree]) expect(ccoJson(['usage', '--project', '.'], { cwd }).totals.costUsd).toBe(3);
  expect(byProject('--project', 'feature')).toEqual({ [app]: 2 });
});

it("shows a worktree's own latest session there", () => {
  const { app, tree, log } = withWorktree();
  spend(app, 1, new ClaudeLog({ cwd: app, at: Date.now() }));
  expect(ccoJson(['session'], { cwd: tree })).toMatchObject({
    sessionId: log.sessionId,
    project: app,
    folder: tree,
  });
});

it('keeps a folder inside a worktree with the same folder of the repository', () => {
  const { app, tree } = withWorktree();
  spend(join(app, 'docs'), 4);
  spend(join(tree, 'docs'), 8);
  expect(byProject()).toEqual({ [app]: 3, [join(app, 'docs')]: 12 });
});

it('remembers a worktree that it has seen, also when git and the logs have forgotten it', () => {
  const { app, tree, log } = withWorktree();
  loadRequests();
  git(app, 'worktree', 'remove', tree);
  rmSync(log.file);
  expect(byProject('--project', tree)).toEqual({ [app]: 3 });
});

it('finds a deleted worktree that git still lists', () => {
  const { app, tree } = withWorktree();
  rmSync(tree, { recursive: true });
  expect(byProject()).toEqual({ [app]: 3 });
});

it.each([
  (app: string) => join(app, '.claude', 'worktrees', 'x'),
  (app: string) => join(app, '.worktrees', 'x'),
  () => join(realpathSync(homedir()), '.codex', 'worktrees', '1a2b', 'app'),
  () => join(realpathSync(homedir()), 'conductor', 'workspaces', 'app', 'oslo'),
])('tells a removed worktree by its place (%#)', (place) => {
  const { app, tree } = withWorktree(place, repository(join(realpathSync(homedir()), 'code', 'app')));
  git(app, 'worktree', 'remove', tree);
  expect(byProject()).toEqual({ [app]: 3 });
});

it('believes a log that says where its worktree came from', () => {
  const worktreeSession = { originalCwd: '/far/app', worktreePath: '/far/trees/x' };
  spend('', 2, new ClaudeLog({ cwd: '/far/trees/x' }).line({ type: 'worktree-state', worktreeSession }));
  expect(byProject()).toEqual({ '/far/app': 2 });
});

it('joins the worktrees of a bare repository, and keeps a nested repository apart', () => {
  const bare = join(repository(), '..', 'app.git');
  git(join(bare, '..'), 'clone', '--bare', 'app', 'app.git');
  for (const name of ['a', 'b']) {
    git(bare, 'worktree', 'add', '--detach', join('..', name));
    spend(join(bare, '..', name), 1);
  }
  const nested = repository(join(bare, '..', 'a', 'vendor'));
  spend(nested, 4);
  expect(byProject()).toEqual({ [bare]: 2, [nested]: 4 });
});

it("keeps another machine's paths, wherever cco runs", () => {
  const { tree } = withWorktree();
  const paths = ['C:\\Users\\kim\\app', '/Users/kim/feature', 'relative/app', '/Users/kim/.worktrees/app/x'];
  const file = join(scratch(), 'theirs.jsonl');
  for (const cwd of [...paths, 'C:\\Users\\kim\\app\\.claude\\worktrees\\x'])
    spend(cwd, 1, new ClaudeLog({ cwd, file }));
  const { rows } = ccoJson(['usage', '--by', 'project', '--input', file], { cwd: tree });
  expect(rows.map(({ key }) => key).sort()).toEqual(paths.sort());
});
