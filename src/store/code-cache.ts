import { readFileSync, statSync } from 'node:fs';
import { Script } from 'node:vm';
import { shortHash } from '../base/hash.ts';
import { installPath } from '../base/install.ts';
import { DAY, HOUR } from '../base/time.ts';
import { pruneFolder, writeAtomic } from './files.ts';
import { dataPath } from './paths.ts';

/** V8's code for the functions that have run so far, and the kinds of run that they come from. */
interface Compiled {
  code: Buffer;
  kinds: string[];
}

/** Settings change what a kind of run needs. */
const RENEW_MS = HOUR;

/**
 * V8 checks the length and the version of compiled code, but would run altered bytes. The file holds
 * everything twice, since comparing the halves is quicker than any checksum that a hook could load.
 */
function readCompiled(path: string): Compiled | undefined {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return undefined;
    const bytes = readFileSync(path);
    const half = bytes.subarray(0, bytes.length >> 1);
    if (!half.equals(bytes.subarray(half.length))) return undefined;
    const end = half.lastIndexOf(0x0a);
    const kinds: string[] = JSON.parse(half.toString('utf8', end + 1));
    return { code: half.subarray(0, end), kinds: Date.now() - stats.mtimeMs < RENEW_MS ? kinds : [] };
  } catch {
    return undefined;
  }
}

function writeCompiled(path: string, { code, kinds }: Compiled): void {
  try {
    const list = Buffer.from(`\n${JSON.stringify(kinds)}`);
    writeAtomic(path, Buffer.concat([code, list, code, list]));
    pruneFolder(dataPath('cache', 'code'), Date.now(), 7 * DAY);
  } catch {
    // The next run compiles again.
  }
}

/**
 * Loads a bundle of `dist/` and hands its exports to `run`. Compiling is about half of what a hook or a
 * draw adds to Node's start, and Node 20 has no compile cache, so V8's code is kept in the data folder.
 * `run` names the kind of work that it did: the first run of each kind adds its functions to the cache.
 */
export async function runCompiled<Exports>(
  name: string,
  run: (exports: Exports) => Promise<string>,
): Promise<void> {
  const filename = installPath('dist', name);
  const { size, ctimeMs } = statSync(filename);
  const path = dataPath(
    'cache',
    'code',
    shortHash([filename, size, ctimeMs, process.version, process.arch].join()),
  );
  const compiled = readCompiled(path);
  const source = `(function (module, require, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
  const script = new Script(source, { filename, cachedData: compiled?.code });
  const bundle = { exports: {} as Exports };
  script.runInThisContext()(bundle, require, installPath('dist'));
  const kind = await run(bundle.exports);
  const kinds = compiled && !script.cachedDataRejected ? compiled.kinds : [];
  if (!kinds.includes(kind))
    writeCompiled(path, { code: script.createCachedData(), kinds: [...kinds, kind] });
}
