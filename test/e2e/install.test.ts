import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../../scripts/build.ts';
import { Client, COMMAND_HOOKS } from '../kit/index.ts';
import { PLUGIN_DIR } from '../support/plugin.ts';
import { scratch } from '../support/scratch.ts';

it('validates, installs from a path with spaces with no download, and then works', async () => {
  const source = scratch();
  cpSync(PLUGIN_DIR, source, { recursive: true });
  cpSync(join(ROOT, 'pnpm-lock.yaml'), join(source, 'pnpm-lock.yaml'));
  const client = new Client(COMMAND_HOOKS, { cwd: scratch(), plugin: false });
  await client.api.serve(async (url) => {
    for (const args of [
      ['validate', '--strict', source],
      ['validate', '--strict', join(source, '.claude-plugin', 'plugin.json')],
      ['marketplace', 'add', source],
      ['install', 'cco@cco'],
    ]) {
      const options = {
        cwd: homedir(),
        env: client.environment(url),
        encoding: 'utf8',
        timeout: 60_000,
      } as const;
      const { status, stdout, stderr } = spawnSync(
        COMMAND_HOOKS.command[0] ?? '',
        ['plugin', ...args],
        options,
      );
      expect(status, stdout + stderr).toBe(0);
    }
  });
  for (const folder of [homedir(), source]) {
    expect(readdirSync(folder, { recursive: true }).join()).not.toContain('node_modules');
  }
  const turn = await client.run('/cco-doctor');
  expect(JSON.stringify(turn.output)).toMatch(/ok +Plugin +Enabled in/);
});
