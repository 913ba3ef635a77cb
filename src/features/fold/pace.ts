import type { FoldTrigger } from './policy.ts';

/** The client ends a turn in which compactions follow within three requests. */
const REQUESTS_BETWEEN = 4;
/** How much a context changes before a fold that did not come about is weighed again. */
const RETRY_TOKENS = 10_000;

/** Keeps the folds of one agent apart, in the client and in a replay. */
export class Pace {
  private requestsToWait = 0;
  private weighed?: { trigger: FoldTrigger; tokens: number };

  get justCompacted(): boolean {
    return this.requestsToWait > 0;
  }

  startTurn(): void {
    this.requestsToWait = 0;
  }

  countStep(): void {
    this.requestsToWait = Math.max(0, this.requestsToWait - 1);
  }

  noteCompaction(): void {
    this.requestsToWait = REQUESTS_BETWEEN;
    this.weighed = undefined;
  }

  /** True once for each trigger and step in size. */
  takeAttempt(trigger: FoldTrigger, tokens: number): boolean {
    const last = this.weighed;
    if (last?.trigger === trigger && Math.abs(tokens - last.tokens) < RETRY_TOKENS) return false;
    this.weighed = { trigger, tokens };
    return true;
  }
}
