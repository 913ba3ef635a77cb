import { sumBy } from '../../base/collections.ts';
import { charsPerToken } from '../../pricing/tokens.ts';
import { type ContextCall, callTokens, FRAME_TOKENS, type LoggedCall } from '../fold/index.ts';
import type { Need } from './needs.ts';

/** The tool traffic and thinking in a replayed context, and what has left it. */
export class ReplayedContext {
  calls: LoggedCall[] = [];
  thinkingTokens = 0;
  /** The tokens of each call that left. */
  private readonly gone = new Map<string, number>();

  get hasLost(): boolean {
    return this.gone.size > 0;
  }

  /** Takes the items and all thinking out, and gives the tokens that left. */
  remove(items: ContextCall[], model: string): number {
    const ids = new Set(items.map(({ id }) => id));
    for (const call of this.calls) {
      if (ids.has(call.id)) this.gone.set(call.id, callTokens(call, model) * call.scale);
    }
    const removed = sumBy(ids, (id) => this.gone.get(id) ?? 0) + this.thinkingTokens;
    this.calls = this.calls.filter(({ id }) => !ids.has(id));
    this.thinkingTokens = 0;
    return removed;
  }

  /** Adds a re-fetched text as the newest result, so that a later fold can take it again. */
  addResult(id: string, tokens: number, model: string): void {
    const turn = this.calls.at(-1)?.turn ?? 0;
    const resultChars = Math.floor(Math.max(0, tokens - FRAME_TOKENS) * charsPerToken(model));
    this.calls.push({ id, name: 'Read', input: {}, turn, resultChars, resultImages: 0, scale: 1 });
    this.gone.delete(id);
  }

  /** The call to fetch, if every holder of a need has left. */
  missing(need: Need): { id: string; tokens: number } | undefined {
    const id = need.at(-1);
    if (id === undefined || !need.every((part) => this.gone.has(part))) return undefined;
    return { id, tokens: this.gone.get(id) ?? 0 };
  }

  /** The client itself dropped this much. The log does not say what, so it is taken from what a fold could free. */
  shed(tokens: number, model: string): void {
    let left = tokens - this.thinkingTokens;
    this.thinkingTokens = Math.max(0, -left);
    while (left > 0) {
      const oldest = this.calls.shift();
      if (!oldest) return;
      left -= callTokens(oldest, model) * oldest.scale;
    }
  }
}
