import { readFileSync, statSync } from 'node:fs';
import { Script } from 'node:vm';
import { shortHash } from '../base/hash.ts';
import { installPath } from '../base/install.ts';
import { HOUR } from '../base/time.ts';
import { writeAtomic } from '../store/files.ts';
import { dataPath } from '../store/paths.ts';

type Print = (widget?: string, typed?: boolean) => Promise<void>;

/** Compiled code holds only the functions that its draw used, so it is renewed as the line changes. */
const RENEW_MS = HOUR;

function readCompiled(path: string): Buffer | undefined {
  try {
    return Date.now() - statSync(path).mtimeMs < RENEW_MS ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Runs the bundle that draws. Compiling it is nearly half of a draw, and Node 20 has no compile cache, so
 * V8's code is kept here. V8 itself refuses code that was cut short or that another version wrote.
 */
export async function printStatusLine(widget?: string, typed?: boolean): Promise<void> {
  const filename = installPath('dist', 'statusline-draw.cjs');
  const { size, ctimeMs } = statSync(filename);
  const key = shortHash([filename, size, ctimeMs, process.version, process.arch, widget].join());
  const path = dataPath('statusline', 'cache', 'code', key);
  const cachedData = readCompiled(path);
  const source = `(function (module, require, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
  const script = new Script(source, { filename, cachedData });
  const bundle = { exports: {} as { printLine: Print } };
  script.runInThisContext()(bundle, require, installPath('dist'));
  await bundle.exports.printLine(widget, typed);
  try {
    if (!cachedData || script.cachedDataRejected) writeAtomic(path, script.createCachedData());
  } catch {
    // The next draw compiles again.
  }
}
