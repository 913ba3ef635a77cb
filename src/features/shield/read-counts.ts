import { rmSync } from 'node:fs';
import { shortHash } from '../../base/hash.ts';
import { pathKey } from '../../base/path-case.ts';
import { claim } from '../../store/files.ts';
import { safeName, sessionPath } from '../../store/paths.ts';

/** One agent's context. */
export interface Reader {
  id: string;
  agentId?: string;
}

const MOST_COUNTED = 3;

const folderOf = ({ id, agentId }: Reader, path?: string): string =>
  sessionPath(id, 'shield', safeName(agentId ?? 'main'), path ? shortHash(pathKey(path)) : '');

/** Which read of this range it is since the file was last edited; undefined after the third. */
export function countRead(reader: Reader, path: string, range: string): number | undefined {
  for (let nth = 1; nth <= MOST_COUNTED; nth++) {
    if (claim(`${folderOf(reader, path)}/${shortHash(range)}-${nth}`)) return nth;
  }
  return undefined;
}

/** Of one file, or of all. */
export function forgetReads(reader: Reader, path?: string): void {
  rmSync(folderOf(reader, path), { recursive: true, force: true });
}
