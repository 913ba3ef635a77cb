import { rmSync } from 'node:fs';
import { safeName, sessionPath } from '../../store/paths.ts';

function agentFolder(sessionId: string, agentId?: string): string {
  return sessionPath(sessionId, 'reads', agentId === undefined ? 'main' : `agent-${safeName(agentId)}`);
}

/** Forgets what one agent has read; with no agent named, the main conversation. */
export function resetReadCache(sessionId: string, agentId?: string): void {
  rmSync(agentFolder(sessionId, agentId), { recursive: true, force: true });
}
