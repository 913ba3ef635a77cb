import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { run, scratchFolder } from '../support.ts';

export interface Session {
  id: string;
  file: string;
  repository: string;
  /** `long` or `ordinary`. */
  kind: string;
}

export interface Filter {
  kind?: string;
  /** Parts of repositories' names. */
  repositories: string[];
  /** Starts of sessions' ids. */
  ids: string[];
}

/** `folder` holds either `corpus/sessions.tar.xz` or what that unpacks to. */
function unpacked(folder: string): string {
  if (existsSync(join(folder, 'SOURCES.tsv'))) return folder;
  const archive = join(folder, 'corpus', 'sessions.tar.xz');
  if (!existsSync(archive)) throw new Error(`${folder} has neither corpus/sessions.tar.xz nor SOURCES.tsv.`);
  const target = scratchFolder();
  run('tar', ['-xf', archive, '-C', target]);
  return target;
}

export function chooseSessions(folder: string, { kind, repositories, ids }: Filter): Session[] {
  const root = unpacked(folder);
  const [header = [], ...rows] = readFileSync(join(root, 'SOURCES.tsv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
  const chosen = rows
    .map((row): Session => {
      const cell = (name: string): string => row[header.indexOf(name)] ?? '';
      const file = join(root, cell('file'));
      return { id: basename(file, '.jsonl'), file, repository: cell('repository'), kind: cell('kind') };
    })
    .filter((session) => !kind || session.kind === kind)
    .filter(({ repository }) => !repositories.length || repositories.some((one) => repository.includes(one)))
    .filter(({ id }) => !ids.length || ids.some((start) => id.startsWith(start)));
  if (chosen.length === 0) throw new Error('No session matches --kind, --repository and --session.');
  return chosen;
}
