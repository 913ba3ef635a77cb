import { join } from 'node:path';
import { ROOT } from '../../scripts/build.ts';

/** The plugin as the tests run it: freshly bundled, in a folder with a space in its name. */
export const PLUGIN_DIR = join(ROOT, '.build', 'cco plugin');
export const CCO_BIN = join(PLUGIN_DIR, 'dist', 'cco.cjs');
