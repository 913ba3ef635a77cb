import { homedir } from 'node:os';
import { join } from 'node:path';
import { parseObject, stringOf } from '../base/json.ts';
import { readText } from '../base/text.ts';
import { orNothing } from './walk.ts';

const MAX_WORKSPACE_BYTES = 1024 * 1024;

/** The `User` folder of an editor of the VS Code family, on each platform. */
export function editorFolders(product: string): string[] {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  const bases = [
    join(homedir(), 'Library', 'Application Support'),
    join(homedir(), '.config'),
    XDG_CONFIG_HOME,
    APPDATA,
  ];
  return [...new Set(bases)].flatMap((base) => (base ? join(base, product, 'User') : []));
}

/** The path in a `file:` or remote URI, also one written on another platform. */
export function pathOfUri(uri: string | undefined): string | undefined {
  const path = uri && orNothing(() => decodeURIComponent(new URL(uri).pathname));
  return path ? path.replace(/^\/(?=[a-z]:)/i, '') : undefined;
}

/** The project that a `workspaceStorage/<hash>` folder belongs to. */
export function workspaceProject(storage: string): string | undefined {
  const text = orNothing(() => readText(join(storage, 'workspace.json'), MAX_WORKSPACE_BYTES));
  const workspace = parseObject(text ?? '');
  return pathOfUri(stringOf(workspace?.folder) ?? stringOf(workspace?.workspace));
}
