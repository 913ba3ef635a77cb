import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ROOT } from './build.ts';
import { type ImportGraph, importFaults } from './import-rules.ts';

const SOURCE = join(ROOT, 'src');
const IMPORT = /(from |import\(|import )['`]((?:\.|node:)[^'`$]+)['`]/g;

/** An `import()` of an entry loads another bundle, and so ties no code together. */
function importsOf(file: string): string[] {
  return [...readFileSync(join(SOURCE, file), 'utf8').matchAll(IMPORT)].flatMap(([, syntax, name = '']) => {
    const target = name.startsWith('.') ? posix.join(posix.dirname(file), name) : name;
    return syntax === 'import(' && target.startsWith('entries/') ? [] : target;
  });
}

const graph: ImportGraph = new Map(
  readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => name.replaceAll('\\', '/'))
    .map((file) => [file, importsOf(file)]),
);
const faults = importFaults(graph);
for (const line of faults) console.error(line);
process.exitCode = faults.length > 0 ? 1 : 0;
