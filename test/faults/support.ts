import { cpSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { updateConfig } from '../../src/store/config.ts';
import { dataPath } from '../../src/store/paths.ts';
import { createScreen } from '../../src/terminal/screen.ts';
import { about, widget } from '../features/statusline/support.ts';
import { HookedSession, numberedLines } from '../support/hook.ts';
import { PLUGIN_DIR } from '../support/plugin.ts';
import { git, scratch } from '../support/scratch.ts';

const bundle: typeof import('../../src/entries/cli.ts') = createRequire(import.meta.url)(
  join(PLUGIN_DIR, 'dist', 'cli.cjs'),
);

/** Runs a command of the built plugin in this process, which is quick enough to do hundreds of times. */
export async function command(line: string, cwd: string, now = Date.now()) {
  const [name, ...args] = line.split(' ');
  const warnings: string[] = [];
  const outcome = await bundle.runCommand(name, args, {
    cwd,
    now,
    screen: createScreen(80),
    readStdin: async () => '',
    warn: (message) => warnings.push(message),
    progress: () => {},
  });
  return { ...outcome, warnings, json: () => JSON.parse(outcome.text) };
}

/** One dollar. */
export const DOLLAR = { model: 'claude-haiku-4-5', output: 200_000 };
export const TEXT = numberedLines(100);

export const billed = async (cwd: string) => (await command('usage --json', cwd)).json().totals.costUsd;

/** A session of $3 that has used every kind of storage. One of its dollars is in the ledger alone. */
export async function workedSession() {
  const session = new HookedSession({ 'a.ts': TEXT, 'b.ts': TEXT });
  const { cwd, log } = session;
  git(cwd, 'init', '-q');
  updateConfig({ 'budget.usd': 100, 'coach.mode': 'inject' });
  await session.send('SessionStart');
  await session.send('UserPromptSubmit', { prompt: 'fix the bug and improve everything' });
  log.prompt('Fix it').reply(DOLLAR);
  await command('usage', cwd);
  rmSync(log.file);
  log
    .prompt('Go on')
    .tool('Read', { file_path: join(cwd, 'b.ts') }, TEXT, DOLLAR)
    .reply(DOLLAR);
  await session.read('a.ts');
  await session.read('a.ts');
  await session.read('b.ts');
  await session.send('PostToolUse', { tool_name: 'Glob', context_window: { context_window_size: 1e6 } });
  for (const line of ['shield', 'templates create core a.ts', 'statusline install']) await command(line, cwd);
  for (const name of ['cost', 'today']) widget(name, about(log));
  return session;
}

/** Names below `folder`, with `/`. */
export function filesIn(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => name.replaceAll('\\', '/'))
    .sort();
}

export function contentsOf(folder: string) {
  return Object.fromEntries(
    filesIn(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]),
  );
}

/** Gives a function that puts the data folder back as it is now. */
export function savedData() {
  const copy = scratch();
  cpSync(dataPath(), copy, { recursive: true });
  return () => {
    rmSync(dataPath(), { recursive: true });
    cpSync(copy, dataPath(), { recursive: true });
  };
}

const INTERRUPT = JSON.stringify(fileURLToPath(new URL('../ledger/interrupt.cjs', import.meta.url)));

/** Variables under which a process dies in its `at`th change to the disk or, given a code, fails from there on. */
export const interrupted = (at: number, code = '') => ({
  NODE_OPTIONS: `--require ${INTERRUPT}`,
  FAIL_AT: String(at),
  FAIL_WITH: code,
});
