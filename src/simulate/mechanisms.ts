import type { FoldSettings } from '../fold/policy.ts';
import type { RequestRecord } from '../logs/record.ts';
import type { Thread } from '../logs/thread.ts';
import { contextLimit } from '../pricing/context-limit.ts';
import type { Pricer } from '../pricing/pricer.ts';
import { estimateTokens } from '../pricing/tokens.ts';
import type { Config } from '../store/config.ts';
import { type Conversation, conversationOf } from './conversation.ts';
import { folding, summarising } from './cutters.ts';
import { repeatsOf } from './repeats.ts';
import { type Outcome, replay } from './replay.ts';
import { resized } from './reprice.ts';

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

/** The most that the plugin's skill and agent listings add to a request. */
const LISTING_CHARS = 700;
/** The coach's guidance and three of the shield's notes. */
const NOTE_TOKENS = 250;

export function isEnabled(id: MechanismId, config: Config): boolean {
  if (id === 'fold-expiry') return config['fold.enabled'] && config['fold.onExpiry'];
  if (id === 'fold-size') return config['fold.enabled'];
  return id === 'own-text' || config['readCache.enabled'];
}

/** Charges every main conversation for the listings and an allowance of notes, from its first request. */
function ownText({ turns, cost, counts }: Conversation, config: Config): Effect {
  const tokens = estimateTokens(LISTING_CHARS) + Math.min(NOTE_TOKENS, config['notes.maxTokens']);
  const effect = { savedUsd: 0, times: 0 };
  for (const [index, turn] of turns.entries()) {
    const { request } = turn;
    if (request.agentId !== undefined || !counts(turn)) continue;
    const wasCached = index > 0 && request.cacheReadTokens > request.cacheWriteTokens;
    const read = request.cacheReadTokens + (wasCached ? tokens : 0);
    effect.savedUsd += cost(turn, request) - cost(turn, resized(turn, tokens, read));
    effect.times++;
  }
  return effect;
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
      'own-text': ownText(conversation, config),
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
  settings: FoldSettings,
): number {
  const conversation = conversationOf(thread, isOwn, pricer);
  return replay(conversation, folding({ ...settings, 'fold.enabled': true }, pricer, conversation.turns))
    .savedUsd;
}
