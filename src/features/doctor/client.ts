import { join } from 'node:path';
import { type JsonObject, objectOf, objectsOf } from '../../base/json.ts';
import { projectRoot } from '../../base/repository.ts';
import { readClientSettings, userSettingsFile } from '../../store/client-settings.ts';
import { clientPath, managedPath } from '../../store/paths.ts';
import type { Finding } from './view.ts';

const ours = (plugins: unknown): unknown[] =>
  Object.entries(objectOf(plugins)).flatMap(([id, value]) => (id.startsWith('cco@') ? [value] : []));

/** The value that wins among the client's settings files, and the file that it is in. */
function inForce<T>(
  cwd: string,
  pick: (settings: JsonObject) => T | undefined,
): { value?: T; file?: string } {
  const files = [
    managedPath('managed-settings.json'),
    ...[cwd, projectRoot(cwd)].flatMap((folder) => [
      join(folder, '.claude', 'settings.local.json'),
      join(folder, '.claude', 'settings.json'),
    ]),
    userSettingsFile(),
  ];
  for (const file of files) {
    const value = pick(readClientSettings(file));
    if (value !== undefined) return { value, file };
  }
  return {};
}

/** When the plugin was last installed or updated for every project, if it is. */
export function installedAt(): number | undefined {
  if (!ours(readClientSettings(userSettingsFile()).enabledPlugins).includes(true)) return undefined;
  const { plugins } = readClientSettings(clientPath('plugins', 'installed_plugins.json'));
  const install = ours(plugins)
    .flatMap(objectsOf)
    .find(({ scope }) => scope === 'user');
  return Date.parse(String(install?.lastUpdated ?? install?.installedAt)) || undefined;
}

/** `hasFired` is for a plugin loaded with `--plugin-dir`, of which the settings say nothing. */
export function checkEnabled(cwd: string, hasFired: boolean): Finding {
  for (const key of ['disableAllHooks', 'allowManagedHooksOnly']) {
    const { value, file } = inForce(cwd, (settings) => settings[key]);
    if (value !== true) continue;
    return {
      status: 'fail',
      detail: `${key} turns hooks off.`,
      fix: `Remove it from ${file}, or ask its owner to.`,
    };
  }
  const { value, file } = inForce(cwd, ({ enabledPlugins }) => {
    const switches = ours(enabledPlugins);
    return switches.length > 0 ? switches.some(Boolean) : undefined;
  });
  if (value) return { status: 'ok', detail: `Enabled in ${file}` };
  if (file)
    return { status: 'fail', detail: `Disabled in ${file}`, fix: 'In Claude Code, run /plugin enable cco.' };
  if (hasFired) return { status: 'ok', detail: 'Loaded, though not through the settings.' };
  return {
    status: 'warn',
    detail: 'Not installed in Claude Code. Reports work; nothing is saved.',
    fix: 'In Claude Code, add the marketplace as the README shows, then run /plugin install cco@cco.',
  };
}
