import { homedir } from 'node:os';
import { join } from 'node:path';
import { listFolder } from '../../store/files.ts';
import { findFiles } from '../walk.ts';

function desktopFolders(): string[] {
  const { APPDATA, LOCALAPPDATA } = process.env;
  const packages = LOCALAPPDATA ? join(LOCALAPPDATA, 'Packages') : undefined;
  const storeBuilds = packages
    ? listFolder(packages)
        .filter((name) => name.includes('Claude'))
        .map((name) => join(packages, name, 'LocalCache', 'Roaming'))
    : [];
  return [
    join(homedir(), 'Library', 'Application Support'),
    join(homedir(), '.config'),
    ...(APPDATA ? [APPDATA] : []),
    ...storeBuilds,
  ].map((base) => join(base, 'Claude', 'local-agent-mode-sessions'));
}

/** The folders that hold Claude Code's logs. `CLAUDE_CONFIG_DIR`, which may be a list, replaces the defaults. */
export function claudeLogRoots(): string[] {
  const configured = (process.env.CLAUDE_CONFIG_DIR ?? '').split(',').filter((root) => root.trim());
  if (configured.length > 0) return configured.map((root) => join(root.trim(), 'projects'));
  const xdg = process.env.XDG_CONFIG_HOME || join(homedir(), '.config');
  return [join(homedir(), '.claude', 'projects'), join(xdg, 'claude', 'projects'), ...desktopFolders()];
}

/** Saved tool output can be anything, other sessions' logs included. */
export const SAVED_OUTPUT: RegExp = /[\\/]tool-results[\\/]/;

export function findClaudeLogs(roots: string[] = claudeLogRoots()): string[] {
  return findFiles(roots, (name) => name.endsWith('.jsonl')).filter((file) => !SAVED_OUTPUT.test(file));
}

/** A session's own log, and its subagents' logs in the folder of the same name. */
export function sessionLogs(transcriptPath: string): string[] {
  return findClaudeLogs([transcriptPath, transcriptPath.replace(/\.jsonl$/, '')]);
}
