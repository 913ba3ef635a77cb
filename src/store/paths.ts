import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { shortHash } from '../base/hash.ts';
import { pathKey } from '../base/path-case.ts';

/** No shell expands `~` in the client's settings, and as a relative path it would lie inside the repository. */
export function expandHome(path: string): string {
  return path.replace(/^~(?=[\\/]|$)/, () => homedir());
}

export function dataPath(...parts: string[]): string {
  return resolve(expandHome(process.env.CCO_HOME ?? '') || join(homedir(), '.cco'), ...parts);
}

/** The client's own folder, where its settings are. Of a comma-separated list, the first. */
export function clientPath(...parts: string[]): string {
  const configured = process.env.CLAUDE_CONFIG_DIR?.split(',')[0]?.trim();
  return resolve(configured || join(homedir(), '.claude'), ...parts);
}

const MANAGED_FOLDERS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: '/Library/Application Support/ClaudeCode',
  win32: 'C:\\Program Files\\ClaudeCode',
};

/** Where an organisation puts the client's policy. */
export function managedPath(...parts: string[]): string {
  return join(MANAGED_FOLDERS[process.platform] ?? '/etc/claude-code', ...parts);
}

const PLAIN_NAME = /^(?!(?:con|prn|aux|nul|com\d|lpt\d)$)[a-z0-9][a-z0-9-]{0,63}$/;

/** A file name for an id from outside. Ids that are unsafe on any platform, or differ only by case, are hashed. */
export function safeName(id: string): string {
  return PLAIN_NAME.test(id) ? id : `_${shortHash(id)}`;
}

export function sessionPath(sessionId: string, ...parts: string[]): string {
  return dataPath('sessions', safeName(sessionId), ...parts);
}

/** Where cco keeps what it knows about the project whose root is `root`. */
export function projectPath(root: string, ...parts: string[]): string {
  return dataPath('projects', shortHash(pathKey(root)), ...parts);
}
