// Every agent whose logs are read. A new one is a folder with an `AgentReader`, and a line here.
export { claudeCode } from './claude/reader.ts';
export { claudeAi } from './claude-ai/reader.ts';
export { codex } from './codex/reader.ts';
export { copilot } from './copilot/reader.ts';
export { cursor } from './cursor/reader.ts';
export { gemini } from './gemini/reader.ts';
export { opencode } from './opencode/reader.ts';
