import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { ROOT } from './build.ts';

/** Folders of `src`, top layer first. A file imports from its own folder or from one later in the list. */
const LAYERS = [
  'entries',
  'hooks',
  'cli',
  'watch',
  'statusline',
  'dashboard',
  'render',
  'export',
  'simulate',
  'guard',
  'fold',
  'coach',
  'project',
  'audit',
  'analysis',
  'ledger',
  'logs',
  'pricing',
  'store',
  'base',
];
const IMPORT = /(from |import\()['`](\.[^'`]+)['`]/g;
const SOURCE = join(ROOT, 'src');

const layerOf = (file: string): string => relative(SOURCE, file).split(sep)[0] ?? '';

function violations(file: string): string[] {
  const own = layerOf(file);
  if (!LAYERS.includes(own)) return [`${relative(ROOT, file)} is in no layer`];
  return [...readFileSync(file, 'utf8').matchAll(IMPORT)].flatMap(([, syntax, specifier = '']) => {
    const target = layerOf(resolve(dirname(file), specifier));
    const loadsBundle = target === 'entries' && syntax === 'import(';
    const pointsUp = LAYERS.slice(0, LAYERS.indexOf(own)).includes(target);
    return pointsUp && !loadsBundle ? [`${relative(ROOT, file)} imports upwards: ${specifier}`] : [];
  });
}

const found = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts'))
  .flatMap((name) => violations(join(SOURCE, name)));
for (const line of found) console.error(line);
process.exitCode = found.length > 0 ? 1 : 0;
