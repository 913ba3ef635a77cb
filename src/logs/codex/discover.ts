import { homedir } from 'node:os';
import { join } from 'node:path';
import type { LogRoot } from '../format.ts';
import { findFiles } from '../walk.ts';

export function codexRoots(): LogRoot[] {
  const folder = process.env.CODEX_HOME || join(homedir(), '.codex');
  const logs = [join(folder, 'sessions'), join(folder, 'archived_sessions')];
  return [{ agent: 'codex', folder, files: () => findFiles(logs, (name) => name.endsWith('.jsonl')) }];
}
