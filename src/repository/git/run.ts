import { dirname } from 'node:path';
import { simpleGit } from 'simple-git';
import { errorMessage, UserError } from '../../base/errors.ts';

/** Runs one read-only git command, and gives its output. Throws a `UserError` with git's own reason. */
export type Git = (...args: string[]) => Promise<string>;

const SILENCE_LIMIT_MS = 30_000;
const INHERITED = /^(PATH|PATHEXT|HOME|HOMEDRIVE|HOMEPATH|USERPROFILE|XDG_CONFIG_HOME|SYSTEMROOT)$/i;

/** A repository's own configuration can name programs for git to start. These settings outrank it. */
const OVERRIDES = [
  'core.fsmonitor=',
  'core.hooksPath=/dev/null',
  'log.showSignature=false',
  'diff.autoRefreshIndex=false',
  'color.ui=false',
];
const FILTER_OFF = ['clean=', 'smudge=', 'process=', 'required=false'];
const DIFF_FLAGS = ['--no-ext-diff', '--no-textconv', '--no-color', '--ignore-submodules=all'];
const SAFETY_FLAGS: Record<string, string[]> = {
  diff: DIFF_FLAGS,
  log: DIFF_FLAGS,
  status: ['--ignore-submodules=all'],
};
/** These read files of the working tree through the repository's filters. */
const FILTERING = new Set(['status', 'diff']);

async function run(root: string, config: string[], args: string[]): Promise<string> {
  const own = {
    GIT_WORK_TREE: root,
    GIT_OPTIONAL_LOCKS: '0',
    // Into a pipe, `log` would otherwise write each commit by itself.
    GIT_FLUSH: '0',
    // A partial clone would otherwise fetch the objects that it lacks.
    GIT_NO_LAZY_FETCH: '1',
    GIT_ALLOW_PROTOCOL: 'none',
  };
  const inherited = Object.entries(process.env).filter(([name]) => INHERITED.test(name));
  try {
    return await simpleGit({
      // Windows looks for a program in the starting folder first, so git must not start in the repository.
      baseDir: dirname(process.execPath),
      config,
      allowConfig: config.map((setting) => setting.slice(0, setting.indexOf('='))),
      allowEnvironment: Object.keys(own),
      unsafe: { allowUnsafeConfigPaths: true },
      completion: { onExit: false },
      timeout: { block: SILENCE_LIMIT_MS },
    })
      .env({ ...Object.fromEntries(inherited), ...own, LC_ALL: 'C' })
      .raw(['-C', root, ...args]);
  } catch (error) {
    const message = errorMessage(error);
    const reason = /spawn git ENOENT/.test(message)
      ? 'git is not on the PATH'
      : (/^fatal: (.*)/m.exec(message)?.[1] ?? message.trim().split('\n')[0]);
    throw new UserError(`git ${args[0]} failed: ${reason}`);
  }
}

/** The fields of output that was asked for with `-z`. */
export function fields(output: string): string[] {
  return output.split('\0').filter(Boolean);
}

async function filtersOff(root: string): Promise<string[]> {
  const keys = fields(await run(root, [], ['config', '--list', '--name-only', '-z']));
  const drivers = new Set(keys.flatMap((key) => /^filter\.(.*)\.[^.]+$/s.exec(key)?.[1] ?? []));
  return [...drivers].flatMap((driver) => {
    if (driver.includes('=')) throw new UserError(`The git filter "${driver}" cannot be switched off.`);
    return FILTER_OFF.map((setting) => `filter.${driver}.${setting}`);
  });
}

/** Git for the repository at `root`, such that it starts no other program, writes nothing and sends nothing. */
export function openGit(root: string): Git {
  let filters: Promise<string[]> | undefined;
  return async (command = '', ...args) => {
    if (FILTERING.has(command)) filters ??= filtersOff(root);
    const config = [...OVERRIDES, ...((FILTERING.has(command) && (await filters)) || [])];
    return run(root, config, [command, ...(SAFETY_FLAGS[command] ?? []), ...args]);
  };
}
