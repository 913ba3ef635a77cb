import { spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { recordFault } from '../../../src/store/faults.ts';
import { ClaudeLog } from '../../support/claude-log.ts';
import { cco, cleanEnv } from '../../support/cli.ts';
import { HookedSession } from '../../support/hook.ts';
import { PLUGIN_DIR } from '../../support/plugin.ts';
import { scratch, writeFiles } from '../../support/scratch.ts';

const settings = (value: object) => writeFiles(homedir(), { '.claude/settings.json': JSON.stringify(value) });

function install() {
  settings({ enabledPlugins: { 'cco@cco': true } });
  const plugins = { 'cco@cco': [{ scope: 'user', installedAt: '2020-01-01T00:00:00Z' }] };
  writeFiles(homedir(), { '.claude/plugins/installed_plugins.json': JSON.stringify({ plugins }) });
}

function failures({ status, stdout }: { status: number | null; stdout: string }) {
  const failed = JSON.parse(stdout).checks.filter((check: { status: string }) => check.status === 'fail');
  for (const { fix } of failed) expect(fix).toBeTruthy();
  expect(status).toBe(failed.length > 0 ? 1 : 0);
  return failed.map((check: { name: string }) => check.name);
}

describe('cco doctor', () => {
  it('only warns on a machine with nothing on it', () => {
    const { status, stdout } = cco(['doctor'], { env: { COLUMNS: '80' } });
    expect(status).toBe(0);
    expect(stdout).toMatch(/warn +Hooks fire +No hook has fired yet/);
  });

  it('passes once hooks have fired, and names the active path', async () => {
    install();
    const session = new HookedSession();
    session.log.prompt('hello').reply();
    await session.send('SessionStart');
    const result = cco(['doctor', '--json']);
    expect(failures(result)).toEqual([]);
    expect(JSON.parse(result.stdout).path).toBe('command');
  });

  it.each<[string, string, () => unknown]>([
    ['Hooks fire', 'a session ran with no hook', () => [install(), new ClaudeLog().prompt('hello')]],
    ['Plugin', 'hooks are switched off', () => settings({ disableAllHooks: true })],
    ['Plugin', 'it is disabled', () => settings({ enabledPlugins: { 'cco@cco': false } })],
    ['Config', 'the config is damaged', () => writeFiles(homedir(), { '.cco/config.json': '{' })],
    ['Data folder', 'a file is in its place', () => writeFiles(homedir(), { '.cco': '' })],
    ['Hook errors', 'a hook failed', () => recordFault('tracking', 'no space')],
  ])('fails "%s", with a fix, when %s', (name, _, arrange) => {
    arrange();
    expect(failures(cco(['doctor', '--json']))).toContain(name);
  });

  it('fails when Node is not on the PATH and the hook is damaged', () => {
    const plugin = scratch();
    cpSync(PLUGIN_DIR, plugin, { recursive: true });
    writeFileSync(join(plugin, 'dist/hook.cjs'), '(');
    writeFileSync(join(plugin, 'hooks/hooks.json'), '{}');
    const options = { env: cleanEnv({ PATH: plugin }), cwd: homedir(), encoding: 'utf8' } as const;
    const result = spawnSync(process.execPath, [join(plugin, 'dist/cco.cjs'), 'doctor', '--json'], options);
    expect(failures(result)).toEqual(['Node', 'Hooks wired', 'Hooks run']);
  });
});
