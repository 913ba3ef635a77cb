import type { AgentReader } from '../format.ts';
import { ASSUMED_MODEL, claudeAiExport } from './export.ts';

export const claudeAi: AgentReader = {
  name: 'claude-ai',
  title: 'claude.ai',
  formats: [claudeAiExport],
  estimateNote: `A claude.ai conversation that names no model is priced as ${ASSUMED_MODEL}.`,
};
