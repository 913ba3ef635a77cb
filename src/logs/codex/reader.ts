import type { AgentReader } from '../format.ts';
import { withoutSuperseded } from '../repeats.ts';
import { codexRoots } from './discover.ts';
import { withoutReplays } from './forks.ts';
import { codexRollout } from './rollout.ts';

export const codex: AgentReader = {
  name: 'codex',
  title: 'Codex',
  formats: [codexRollout],
  roots: codexRoots,
  variables: { CODEX_HOME: "Codex's folder, or a comma-separated list of them" },
  withoutRepeats: (requests) => withoutReplays(withoutSuperseded(requests)),
};
