import { execSync } from 'node:child_process';
import { cpSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import manifest from '../../package.json';
import { ROOT } from '../../scripts/build.ts';
import { ClaudeLog } from '../support/claude-log.ts';
import { cleanEnv } from '../support/cli.ts';
import { PLUGIN_DIR } from '../support/plugin.ts';
import { commit, repository, scratch } from '../support/scratch.ts';

// With an empty cache, --offline makes any attempt at a download fail.
const shell = (command: string, cwd: string) =>
  execSync(command, { cwd, env: cleanEnv({ npm_config_offline: 'true' }), encoding: 'utf8', stdio: 'pipe' });

it.each([
  ['a tarball', (source: string) => join(source, shell('npm pack', source).trim())],
  ['a git URL', (source: string) => `git+${decodeURI(pathToFileURL(source).href)}`],
])('installs from %s with no build and no download', (_from, specifierOf) => {
  const source = repository();
  cpSync(PLUGIN_DIR, source, { recursive: true });
  cpSync(join(ROOT, 'pnpm-lock.yaml'), join(source, 'pnpm-lock.yaml'));
  commit(source, {});
  const target = scratch({ 'package.json': '{}' });
  shell(`npm install "${specifierOf(source)}"`, target);

  new ClaudeLog().reply({ input: 1_000_000 });
  expect(JSON.parse(shell('npx cco usage --json', target)).totals.costUsd).toBeGreaterThan(0);
  expect(readdirSync(join(target, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['cco']);
});

it('keeps dist/ under 4 MB', () => {
  const dist = join(PLUGIN_DIR, 'dist');
  expect(readdirSync(dist).reduce((sum, name) => sum + statSync(join(dist, name)).size, 0)).toBeLessThan(4e6);
});

it('gives the package and the plugin one version', async () => {
  expect((await import('../../.claude-plugin/plugin.json')).version).toBe(manifest.version);
});
