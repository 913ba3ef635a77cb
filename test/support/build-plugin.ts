import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../../package.json';
import { buildBundles, ROOT } from '../../scripts/build.ts';
import { PLUGIN_DIR } from './plugin.ts';

export default async function buildPlugin() {
  rmSync(PLUGIN_DIR, { recursive: true, force: true });
  const shipped = manifest.files.map((pattern) => pattern.replace(/\/.*/, ''));
  for (const name of ['package.json', ...shipped.filter((folder) => folder !== 'dist')]) {
    if (existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(PLUGIN_DIR, name), { recursive: true });
  }
  await buildBundles(join(PLUGIN_DIR, 'dist'));
}
