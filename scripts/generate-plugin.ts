import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './build.ts';
import { hooksFile } from './hooks.ts';
import { commandSkills } from './skills.ts';

for (const [path, text] of [...commandSkills(), hooksFile()]) {
  mkdirSync(dirname(join(ROOT, path)), { recursive: true });
  writeFileSync(join(ROOT, path), text);
}
