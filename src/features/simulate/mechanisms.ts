import type { RequestRecord } from '../../logs/record.ts';
import type { Thread } from '../../logs/thread.ts';
import { contextLimit } from '../../pricing/context-limit.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import type { Config } from '../../store/config.ts';
import { conversationOf } from './conversation.ts';
import { folding, summarising } from './cutters.ts';
import { ownTextUsd } from './own-text.ts';
import { repeatsOf } from './repeats.ts';
import { type Outcome, replay } from './replay.ts';

export const MECHANISMS = ['fold-size', 'fold-expiry', 'read-cache', 'own-text'] as const;
export type MechanismId = (typeof MECHANISMS)[number];

export interface Effect {
  savedUsd: number;
  /** How often it acted. */
  times: number;
}

export interface ThreadProjection {
  /** Each on top of those before it. */
  effects: Record<MechanismId, Effect>;
  /** With the mechanisms that are on. */
  charged: Outcome;
  summary: Outcome;
}

export function isEnabled(id: MechanismId, config: Config): boolean {
  if (id === 'fold-expiry') return config['fold.enabled'] && config['fold.onExpiry'];
  if (id === 'fold-size') return config['fold.enabled'];
  return id === 'own-text' || config['readCache.enabled'];
}

export function projectThread(
  thread: Thread,
  isOwn: (request: RequestRecord) => boolean,
  pricer: Pricer,
  config: Config,
): ThreadProjection {
  const conversation = conversationOf(thread, isOwn, pricer);
  const fold = (onExpiry: boolean): Outcome =>
    replay(
      conversation,
      folding({ ...config, 'fold.enabled': true, 'fold.onExpiry': onExpiry }, pricer, conversation.turns),
    );
  const [bySize, both] = [fold(false), fold(true)];
  const windowOf = (model: string): number =>
    contextLimit({ 'budget.tokens': 0, 'budget.model': '' }, pricer, { model }).tokens;
  const asSet = replay(
    conversation,
    folding(config, pricer, conversation.turns),
    repeatsOf(thread, windowOf),
  );
  return {
    effects: {
      'fold-size': { savedUsd: bySize.savedUsd, times: bySize.cuts },
      'fold-expiry': { savedUsd: both.savedUsd - bySize.savedUsd, times: both.cutsOnExpiry },
      'read-cache': { savedUsd: asSet.readCacheUsd, times: asSet.withheldReads },
      'own-text': {
        savedUsd: -ownTextUsd(thread, conversation, config),
        times: conversation.turns.filter(conversation.counts).length,
      },
    },
    charged: asSet,
    summary: replay(conversation, summarising(config['fold.atTokens'], conversation.turns)),
  };
}

/** What folding would have saved in one conversation, net, whether or not it is on. */
export function foldSaving(
  thread: Thread,
  isOwn: (request: RequestRecord) => boolean,
  pricer: Pricer,
  config: Config,
): number {
  const conversation = conversationOf(thread, isOwn, pricer);
  return replay(conversation, folding({ ...config, 'fold.enabled': true }, pricer, conversation.turns))
    .savedUsd;
}
