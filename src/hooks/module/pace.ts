import { PACE } from '../../fold/policy.ts';

/** Keeps folds apart, for each agent. The client ends a turn in which compactions follow too closely. */

const stepsToWait = new Map<string | undefined, number>();
const weighed = new Map<string | undefined, { trigger: string; tokens: number }>();

export function startTurn(): void {
  stepsToWait.delete(undefined);
}

export function countStep(agentId?: string): void {
  const left = stepsToWait.get(agentId) ?? 0;
  if (left > 1) stepsToWait.set(agentId, left - 1);
  else stepsToWait.delete(agentId);
}

export function noteCompaction(agentId?: string): void {
  stepsToWait.set(agentId, PACE.requests);
  weighed.delete(agentId);
}

export function justCompacted(agentId?: string): boolean {
  return stepsToWait.has(agentId);
}

/** True once for each trigger and step in size. */
export function takeAttempt(agentId: string | undefined, trigger: string, tokens: number): boolean {
  const last = weighed.get(agentId);
  if (last?.trigger === trigger && Math.abs(tokens - last.tokens) < PACE.retryTokens) return false;
  weighed.set(agentId, { trigger, tokens });
  return true;
}
