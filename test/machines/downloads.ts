import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Target } from '../kit/index.ts';

const FOLDER = process.env.DOWNLOADS ?? '';

/** A path inside an npm package that the job's script has unpacked. */
export function downloaded(name: string, ...parts: string[]) {
  const path = join(FOLDER, name, ...parts);
  if (!existsSync(path)) throw new Error(`${path} is missing. Run this through .ci/machines or .ci/windows.`);
  return path;
}

export const clientAt = (version: string): Target => ({
  name: version,
  via: 'module',
  command: [downloaded(`claude-code-linux-x64@${version}`, 'claude')],
});
