import { Pace } from '../../features/fold/pace.ts';

const paces = new Map<string | undefined, Pace>();

/** With no id, the main conversation's. */
export function paceOf(agentId?: string): Pace {
  const pace = paces.get(agentId) ?? new Pace();
  paces.set(agentId, pace);
  return pace;
}
