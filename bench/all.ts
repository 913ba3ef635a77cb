import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../scripts/build.ts';
import buildPlugin from '../test/support/build-plugin.ts';
import { dataFolder } from './support.ts';

// Usage: npm run bench -- DATA_FOLDER [NAME...], where NAME picks NAME.bench.ts.

const folder = dataFolder();
const all = readdirSync(join(ROOT, 'bench')).flatMap((file) => /^(.+)\.bench\.ts$/.exec(file)?.[1] ?? []);
const chosen = process.argv.length > 3 ? process.argv.slice(3) : all;
const unknown = chosen.find((name) => !all.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from: ${all.join(', ')}.`);

await buildPlugin();
console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
for (const name of chosen) {
  console.log(`\n# ${name}`);
  const script = join(ROOT, 'bench', `${name}.bench.ts`);
  const { status } = spawnSync(process.execPath, [...process.execArgv, script, folder], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
