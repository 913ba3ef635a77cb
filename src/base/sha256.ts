import type { Hash } from 'node:crypto';
import { createRequire } from 'node:module';

export function createSha256(): Hash {
  // Most runs hash nothing, and loading this is a twentieth of their time.
  const { createHash }: typeof import('node:crypto') = createRequire(process.execPath)('node:crypto');
  return createHash('sha256');
}
