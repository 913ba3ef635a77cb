import type { Config } from '../store/config.ts';
import type { Pricer } from './pricer.ts';

const STANDARD_WINDOW = 200_000;

/** What is known of a session. Any of it may be missing. */
export interface WindowFacts {
  model?: string;
  /** The window, where the client reports it. */
  windowTokens?: number;
}

export interface ContextLimit {
  tokens: number;
  source: 'budget' | 'window';
}

/** The context size that a session is measured against: the user's budget, or else the model's window. */
export function contextLimit(
  config: Pick<Config, 'budget.tokens' | 'budget.model'>,
  pricer: Pick<Pricer, 'window'>,
  facts: WindowFacts = {},
): ContextLimit {
  const pinned = pricer.window(config['budget.model']);
  const window = pinned ?? (facts.windowTokens || pricer.window(facts.model ?? '') || STANDARD_WINDOW);
  const budget = config['budget.tokens'];
  if (budget === 0) return { tokens: window, source: 'window' };
  return { tokens: Math.min(budget, facts.windowTokens || budget), source: 'budget' };
}
