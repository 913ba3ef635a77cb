import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installPath } from '../../base/install.ts';
import { objectOf, parseObject } from '../../base/json.ts';
import { isUsableNode, MIN_NODE } from '../../base/node-version.ts';
import { VERSION } from '../../base/version.ts';
import type { Finding } from './view.ts';

const TIMEOUT_MS = 20_000;
const EVENTS = ['SessionStart', 'UserPromptSubmit', 'PreToolUse', 'PostToolUse', 'PreCompact', 'SessionEnd'];
const REINSTALL = 'Install the plugin again: /plugin uninstall cco, then /plugin install cco@cco.';

export function checkVersions(clientVersion: string | undefined): Finding {
  const client = clientVersion ? `, Claude Code ${clientVersion}` : '';
  return { status: 'ok', detail: `cco ${VERSION}${client}` };
}

/** The hooks start whichever `node` is on the PATH, which need not be this one. */
export function checkNode(): Finding {
  // Windows looks for a program in the working directory first, so that must not be a repository.
  const { stdout } = spawnSync('node', ['--version'], { cwd: installPath('dist'), timeout: TIMEOUT_MS });
  const version = /^v(\d+\S*)/.exec(String(stdout))?.[1];
  if (version && isUsableNode(version)) return { status: 'ok', detail: version };
  return {
    status: 'fail',
    detail: `${version ? `${version} is too old` : 'There is no node on the PATH'}, so only folding and trimming work.`,
    fix: `Put Node ${MIN_NODE} or later on the PATH that Claude Code starts with.`,
  };
}

export function checkWiring(): Finding {
  const file = installPath('hooks', 'hooks.json');
  const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
  const hooks = objectOf(parseObject(text)?.hooks);
  const bundles = new Set([...(text.match(/(?:dist|hooks)\/[\w.-]+/g) ?? []), 'dist/hook.cjs']);
  const missing = [
    ...EVENTS.filter((event) => !JSON.stringify(hooks[event] ?? '').includes('dist/hook.cjs')),
    ...[...bundles].filter((bundle) => !existsSync(installPath(bundle))),
  ];
  if (missing.length === 0)
    return { status: 'ok', detail: `${Object.keys(hooks).length} events, in ${file}` };
  return { status: 'fail', detail: `Missing from ${installPath()}: ${missing.join(', ')}.`, fix: REINSTALL };
}

/** Starts the real hook on a scratch project and data folder, and sees whether it refuses an ignored file. */
export function checkTrialRun(): Finding {
  const folder = mkdtempSync(join(tmpdir(), 'cco-doctor-'));
  try {
    writeFileSync(join(folder, '.contextignore'), 'trial.txt\n');
    const call = { tool_name: 'Read', tool_input: { file_path: join(folder, 'trial.txt') } };
    const input = JSON.stringify({
      hook_event_name: 'PreToolUse',
      session_id: 'trial',
      cwd: folder,
      ...call,
    });
    const env = { ...process.env, CCO_HOME: join(folder, 'data'), CLAUDE_CONFIG_DIR: join(folder, 'client') };
    const start = performance.now();
    const options = { input, env, timeout: TIMEOUT_MS, encoding: 'utf8' } as const;
    const { stdout, stderr } = spawnSync(process.execPath, [installPath('dist', 'hook.cjs')], options);
    const ms = Math.round(performance.now() - start);
    if (stdout?.includes('"deny"')) return { status: 'ok', detail: `A trial Read was answered in ${ms} ms.` };
    const cause = /^\w*Error.*/m.exec(stderr ?? '')?.[0] ?? '';
    return {
      status: 'fail',
      detail: `The hook did not answer a trial Read. ${cause}`.trim(),
      fix: REINSTALL,
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
