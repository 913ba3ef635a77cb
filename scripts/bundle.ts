import { join } from 'node:path';
import { buildBundles, ROOT } from './build.ts';

await buildBundles(join(ROOT, 'dist'));
