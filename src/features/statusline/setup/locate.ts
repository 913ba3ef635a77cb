import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

export const LAUNCHER = 'launcher.cjs';
/** Beside the launcher; its `root` is the installation that set it up. */
export const POINTER = 'install.json';

/** The client names a plugin's folder after its version, or its commit. */
const VERSION_FOLDER = /^(?:v?\d+\.\d+\.\d+.*|[0-9a-f]{7,40})$/;

const bundleIn = (root: string): string => join(root, 'dist', 'statusline.cjs');

/** The client keeps a replaced version for some days, with a mark in it. */
function rank(root: string): number[] {
  const version = /(\d+)\.(\d+)\.(\d+)/.exec(basename(root))?.slice(1).map(Number) ?? [0, 0, 0];
  return [existsSync(join(root, '.orphaned_at')) ? 0 : 1, ...version, statSync(root).mtimeMs];
}

function byRank(a: string, b: string): number {
  const [first, second] = [rank(a), rank(b)];
  return second.map((value, at) => value - (first[at] ?? 0)).find(Boolean) ?? 0;
}

/** The status line of the current version of the installation that the pointer in `folder` names. */
export function findStatusLineBundle(folder: string): string | undefined {
  try {
    const { root } = JSON.parse(readFileSync(join(folder, POINTER), 'utf8'));
    const parent = dirname(root);
    const candidates: string[] = VERSION_FOLDER.test(basename(root))
      ? readdirSync(parent).flatMap((name) => (VERSION_FOLDER.test(name) ? join(parent, name) : []))
      : [root];
    const [current] = candidates.filter((one) => existsSync(bundleIn(one))).sort(byRank);
    return current && bundleIn(current);
  } catch {
    // The plugin has been removed, and an empty line is the right one.
    return undefined;
  }
}
