import type { FoldEvent } from '../../store/session-events.ts';

/** The client ends a turn in which compactions follow within three requests. */
const COMPACTION_GAP = 4;
/** Requests between two folds. The gap doubles each time that a fold is due as soon as it may be. */
const FOLD_GAP = { least: 5, most: 40 };
/** How much a context changes before a fold that did not come about is weighed again. */
const RETRY_TOKENS = 10_000;

/** Keeps the folds of one agent apart, in the client and in a replay. */
export class Pace {
  private sinceFold = Number.POSITIVE_INFINITY;
  private sameTurn = false;
  private gap = FOLD_GAP.least;
  private weighed?: { trigger: FoldEvent['trigger']; tokens: number };

  /** A context that is full again so soon needs the client's summary. */
  get justCompacted(): boolean {
    return this.sameTurn && this.sinceFold < COMPACTION_GAP;
  }

  countRequest(startsTurn: boolean): void {
    this.sinceFold++;
    if (startsTurn) this.sameTurn = false;
  }

  noteFold(): void {
    this.gap = this.sinceFold <= this.gap ? Math.min(FOLD_GAP.most, this.gap * 2) : FOLD_GAP.least;
    [this.sinceFold, this.sameTurn, this.weighed] = [0, true, undefined];
  }

  /** True once for each trigger and step in size. A cache that has expired is written again anyway, however soon. */
  takeAttempt(trigger: FoldEvent['trigger'], tokens: number): boolean {
    if (this.justCompacted || (trigger === 'size' && this.sinceFold < this.gap)) return false;
    const last = this.weighed;
    if (last?.trigger === trigger && Math.abs(tokens - last.tokens) < RETRY_TOKENS) return false;
    this.weighed = { trigger, tokens };
    return true;
  }
}
