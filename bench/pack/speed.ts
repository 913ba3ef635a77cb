import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { listProject } from '../../src/repository/files.ts';
import { kindOf } from '../../src/repository/source/kind.ts';
import { CCO_BIN } from '../../test/support/plugin.ts';
import { bareEnv, race, report, run, scratchFolder } from '../support.ts';
import { workingCopy } from './checkout.ts';
import { cloneOf, TUNING_REPOSITORIES } from './tasks.ts';

const TASK =
  'Cache is not cleared when the config file changes\nAfter an edit, the old options are still used.';
/** The index trusts no file that was written in the last two seconds. */
const SETTLE_MS = 2100;
const LARGE_FILES = 50_000;
const PRINT_PEAK = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;

async function checkOut(clones: string, repo: string, commit: string): Promise<string> {
  const folder = scratchFolder();
  workingCopy(cloneOf(clones, repo), folder)(commit);
  await setTimeout(SETTLE_MS);
  run('git', ['update-index', '-q', '--refresh'], { cwd: folder });
  return folder;
}

export async function timePack(clones: string, repo: string, commit: string, bm25: string): Promise<void> {
  const cwd = await checkOut(clones, repo, commit);
  const home = scratchFolder();
  const start = (...args: string[]): string =>
    run(process.execPath, args, { cwd, env: bareEnv(home), input: TASK });
  const pack = (): string => start(CCO_BIN, 'pack', '-');
  const forget = (): void => rmSync(join(home, '.cco'), { recursive: true, force: true });
  const ms = await race(
    { plain: { run: () => start(bm25) }, cold: { prepare: forget, run: pack }, warm: { run: pack } },
    5,
  );
  const name = `${repo}, ${(await listProject(cwd)).files.length} files`;
  report(`${name}: indexed`, ms.warm / 1000, ' s', { max: 1 });
  report(`${name}: cold, against BM25's ${Math.round(ms.plain)} ms`, ms.cold / ms.plain, 'x', { max: 2 });
}

/** Real source files, copied until there are enough. Each copy gets names of its own, as real code has. */
async function largeRepository(clones: string): Promise<string> {
  const repo = 'rubocop/rubocop';
  const { root, files } = await listProject(await checkOut(clones, repo, TUNING_REPOSITORIES[repo] ?? ''));
  const sources = files
    .filter(({ path }) => kindOf(path) === 'source')
    .map(({ path }) => ({ path, text: readFileSync(join(root, path), 'utf8') }));
  const folder = scratchFolder();
  for (let count = 0, copy = 0; count < LARGE_FILES; copy++) {
    for (const { path, text } of sources.slice(0, LARGE_FILES - count)) {
      const target = join(folder, `package${copy}`, path);
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, text.replace(/\bdef (\w+)/g, `def $1${copy}`));
      count++;
    }
  }
  run('git', ['init', '-q'], { cwd: folder });
  await setTimeout(SETTLE_MS);
  return folder;
}

export async function weighPack(clones: string): Promise<void> {
  const options = { cwd: await largeRepository(clones), env: bareEnv(scratchFolder()), input: TASK };
  for (const state of ['cold', 'indexed']) {
    const start = performance.now();
    const { status, stderr } = spawnSync(
      process.execPath,
      ['--import', PRINT_PEAK, CCO_BIN, 'pack', '-'],
      options,
    );
    if (status !== 0) throw new Error(String(stderr));
    report(`${LARGE_FILES} files, ${state}: time`, (performance.now() - start) / 1000, ' s');
    report(`${LARGE_FILES} files, ${state}: peak memory`, Number(stderr) / 1024, ' MB', { max: 500 });
  }
}
