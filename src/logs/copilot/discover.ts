import { homedir } from 'node:os';
import { join } from 'node:path';
import { listFolder } from '../../store/files.ts';
import { editorFolders } from '../editor-folders.ts';
import type { LogRoot } from '../format.ts';
import { namedFolders } from '../named-folders.ts';
import { findFiles, orNothing } from '../walk.ts';

const EDITORS = ['Code', 'Code - Insiders', 'VSCodium'];
const SERVERS = ['.vscode-server', '.vscode-server-insiders'];

function commandLineFiles(folder: string): string[] {
  const sessions = join(folder, 'session-state');
  // A session's folder also holds the files that the agent worked on.
  const events = (orNothing(() => listFolder(sessions)) ?? []).map((name) =>
    name.endsWith('.jsonl') ? join(sessions, name) : join(sessions, name, 'events.jsonl'),
  );
  const stores = ['session-store.db', 'data.db', 'otel'].map((name) => join(folder, name));
  return findFiles([...events, ...stores], (name) => /\.(?:jsonl|db)$/.test(name));
}

function editorFiles(folder: string): string[] {
  const workspaces = join(folder, 'workspaceStorage');
  const chats = (orNothing(() => listFolder(workspaces)) ?? []).flatMap((hash) => [
    join(workspaces, hash, 'chatSessions'),
    join(workspaces, hash, 'GitHub.copilot-chat', 'transcripts'),
  ]);
  const global = [
    join(folder, 'globalStorage', 'emptyWindowChatSessions'),
    join(folder, 'globalStorage', 'github.copilot-chat', 'agent-traces.db'),
  ];
  return findFiles([...chats, ...global], (name) => /\.(?:jsonl?|db)$/.test(name));
}

export function copilotRoots(): LogRoot[] {
  const homes = namedFolders('COPILOT_HOME') ?? [join(homedir(), '.copilot')];
  const editors = [
    ...EDITORS.flatMap(editorFolders),
    ...SERVERS.map((name) => join(homedir(), name, 'data', 'User')),
  ];
  return [
    ...homes.map((folder): LogRoot => ({ agent: 'copilot', folder, files: () => commandLineFiles(folder) })),
    ...editors.map((folder): LogRoot => ({ agent: 'copilot', folder, files: () => editorFiles(folder) })),
  ];
}
