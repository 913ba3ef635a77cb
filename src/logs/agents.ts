import * as catalog from './catalog.ts';
import type { AgentReader } from './format.ts';
import type { Agent } from './record.ts';

/** Claude Code first, and last what only comes as an export. */
const place = ({ name, roots }: AgentReader): string =>
  `${name === 'claude-code' ? 0 : roots ? 1 : 2}${name}`;

export const READERS: AgentReader[] = Object.values(catalog).sort((a, b) => (place(a) < place(b) ? -1 : 1));

export const AGENTS: Agent[] = READERS.map(({ name }) => name);

export function readerOf(typed: string): AgentReader | undefined {
  return READERS.find(({ name, alias }) => typed === name || typed === alias);
}
