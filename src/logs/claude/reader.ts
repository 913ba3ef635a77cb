import type { AgentReader } from '../format.ts';
import { claudeLogRoots, findClaudeLogs } from './discover.ts';
import { claudeLog } from './format.ts';

export const claudeCode: AgentReader<'claude-code'> = {
  name: 'claude-code',
  title: 'Claude Code',
  formats: [claudeLog],
  roots: () =>
    claudeLogRoots().map((folder) => ({
      agent: 'claude-code',
      folder,
      files: () => findClaudeLogs([folder]),
    })),
  variables: { CLAUDE_CONFIG_DIR: "Claude Code's folder, or a comma-separated list of them" },
};
