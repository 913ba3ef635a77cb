import type { Config } from '../store/config.ts';
import type { Pricer } from './pricer.ts';

const STANDARD_WINDOW = 200_000;
const EXTENDED_WINDOW = 1_000_000;

/** What is known of a session. Any of it may be missing. */
export interface WindowFacts {
  model?: string;
  /** The window, where the client reports it. */
  windowTokens?: number;
  contextTokens?: number;
}

export interface ContextLimit {
  tokens: number;
  source: 'budget' | 'window';
}

/** A context that has outgrown its model's usual window shows that the session has the extended one. */
function likelyWindow(
  pricer: Pick<Pricer, 'window'>,
  { model = '', contextTokens = 0 }: WindowFacts,
): number {
  const usual = pricer.window(model) ?? STANDARD_WINDOW;
  return contextTokens > usual ? Math.max(usual, EXTENDED_WINDOW) : usual;
}

/** The context size that a session is measured against: the user's budget, or else the model's window. */
export function contextLimit(
  config: Pick<Config, 'budget.tokens' | 'budget.model'>,
  pricer: Pick<Pricer, 'window'>,
  facts: WindowFacts = {},
): ContextLimit {
  const pinned = pricer.window(config['budget.model']);
  const window = pinned ?? (facts.windowTokens || likelyWindow(pricer, facts));
  const budget = config['budget.tokens'];
  if (budget === 0) return { tokens: window, source: 'window' };
  return { tokens: Math.min(budget, facts.windowTokens || budget), source: 'budget' };
}
