import type { AgentReader } from '../format.ts';
import { cursorChatStore, cursorTranscript } from './agent.ts';
import { cursorRoots } from './discover.ts';
import { cursorState } from './state.ts';

export const cursor: AgentReader = {
  name: 'cursor',
  title: 'Cursor',
  formats: [cursorState, cursorChatStore, cursorTranscript],
  roots: cursorRoots,
  estimateNote: "Cursor's figures are a lower bound, often far below its own dashboard.",
};
