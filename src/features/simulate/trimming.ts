import type { Thread } from '../../logs/thread.ts';
import type { Config } from '../../store/config.ts';
import { type Habits, projectTrim } from '../trim/index.ts';
import type { Layer } from './layer.ts';

/** A smaller start of every request, and a request more for each tool that then has to be loaded. */
export function trimming(thread: Thread, habits: Habits, config: Config): Layer {
  const { tokens, loads } = projectTrim(thread, habits, { ...config, 'trim.enabled': true });
  return {
    prefixTokens: -tokens,
    changes: new Map(loads.map((load) => [load.response, { added: load.tokens, requests: 1 }])),
    actsAt: tokens > 0 ? [0] : [],
  };
}
