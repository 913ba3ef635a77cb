import { homedir } from 'node:os';
import { join } from 'node:path';
import { listFolder } from '../../store/files.ts';
import { editorFolders } from '../editor-folders.ts';
import type { LogRoot } from '../format.ts';
import { findFiles, orNothing } from '../walk.ts';

function agentFiles(folder: string): string[] {
  const projects = join(folder, 'projects');
  const transcripts = (orNothing(() => listFolder(projects)) ?? []).map((name) =>
    join(projects, name, 'agent-transcripts'),
  );
  return findFiles(
    [join(folder, 'chats'), ...transcripts],
    (name) => name === 'store.db' || name.endsWith('.jsonl'),
  );
}

export function cursorRoots(): LogRoot[] {
  const home = join(homedir(), '.cursor');
  const state = (folder: string): string[] =>
    findFiles([join(folder, 'globalStorage', 'state.vscdb')], () => true);
  return [
    ...editorFolders('Cursor').map(
      (folder): LogRoot => ({ agent: 'cursor', folder, files: () => state(folder) }),
    ),
    { agent: 'cursor', folder: home, files: () => agentFiles(home) },
  ];
}
