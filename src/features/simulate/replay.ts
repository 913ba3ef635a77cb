import { estimateTokens } from '../../pricing/tokens.ts';
import { contextTokens, type Usage } from '../../pricing/usage.ts';
import { REFETCH, type Turn } from '../fold/index.ts';
import { ReplayedContext } from './context.ts';
import type { Conversation } from './conversation.ts';
import type { Repeat } from './repeats.ts';
import { extraRequest, resized, summaryRequest } from './reprice.ts';

/** One fold, or one summary. */
export interface Cut {
  /** What it does to the size of the context. */
  change: number;
  /** The model call that makes it, if any. */
  call?: Usage;
}

/** Decides before each request whether to cut the context, and takes out what leaves. */
export type Cutter = (turn: Turn, size: number, context: ReplayedContext) => Cut | undefined;

interface Arrival {
  /** What the request would find in the cache, but for a cut. */
  read: number;
  cut?: Cut;
}

export interface Outcome {
  /** By the cuts, net of every charge. */
  savedUsd: number;
  cuts: number;
  /** Those among them that found the cache expired. */
  cutsOnExpiry: number;
  withheldReads: number;
  readCacheUsd: number;
  /** Of what the log shows was needed again. */
  refetches: number;
  rewriteUsd: number;
  /** The extra requests, the flat ones too. Carrying what they bring back comes off `savedUsd` as well. */
  refetchUsd: number;
}

function noOutcome(): Outcome {
  return {
    savedUsd: 0,
    cuts: 0,
    cutsOnExpiry: 0,
    withheldReads: 0,
    readCacheUsd: 0,
    refetches: 0,
    rewriteUsd: 0,
    refetchUsd: 0,
  };
}

/** The model's call for a re-fetch. */
const REFETCH_OUTPUT_TOKENS = 100;
/** A log that starts in mid-conversation reads far more than the system prompt and tools at first. */
const MAX_PREFIX_TOKENS = 45_000;
/** A request that reads less than this share of the first context found none of the conversation cached. */
const MISS_SHARE = 0.9;

/** What stays cached across a cut: the system prompt and tools, as far as the log's own misses found them there. */
function cachedPrefix(turns: Turn[]): number {
  const [first, ...later] = turns.map(({ request }) => request);
  if (!first) return 0;
  const misses = later.filter(({ cacheReadTokens }) => cacheReadTokens < contextTokens(first) * MISS_SHARE);
  const found = [first, ...misses].reduce((most, { cacheReadTokens }) => Math.max(most, cacheReadTokens), 0);
  return Math.min(found, MAX_PREFIX_TOKENS);
}

class Replay {
  readonly outcome: Outcome = noOutcome();
  private context = new ReplayedContext();
  /** The replayed context's size, less the logged one's. */
  private offset = 0;
  /** The Reads since the last cut. A cut makes the read cache forget the rest. */
  private readonly heldReads = new Set<string>();
  private withheldTokens = 0;
  private readonly prefix: number;

  constructor(
    private readonly conversation: Conversation,
    private readonly cutter: Cutter,
    private readonly repeats: Map<string, Repeat>,
  ) {
    this.prefix = cachedPrefix(conversation.turns);
  }

  private admit({ calls, thinkingTokens }: Turn): void {
    this.context.calls.push(...calls);
    this.context.thinkingTokens += thinkingTokens;
  }

  /** The client summarised by itself before this turn. A cut, now or earlier, stands in for that. */
  private meetSummary(turn: Turn, preTokens: number): Arrival | undefined {
    const logged = contextTokens(turn.request);
    const read = logged - turn.growth + this.offset;
    const wasCut = this.context.hasLost;
    this.offset += Math.max(preTokens, logged - turn.growth) - logged;
    this.admit(turn);
    const cut = this.cutter(turn, logged + this.offset, this.context);
    if (!cut && !(wasCut && logged + this.offset < preTokens)) return undefined;
    this.outcome.savedUsd += this.conversation.cost(turn, summaryRequest(turn, logged - turn.growth));
    return { read, cut };
  }

  /** Follows the log up to the turn's request. */
  private arrive(turn: Turn): Arrival {
    const { request, growth, compaction } = turn;
    if (compaction) {
      const instead =
        compaction.trigger === 'auto' && growth < 0 && this.meetSummary(turn, compaction.preTokens);
      if (instead) return instead;
      this.context = new ReplayedContext();
      this.offset = 0;
      return { read: request.cacheReadTokens };
    }
    if (growth < 0) {
      const alreadyOut = Math.min(-growth, Math.max(0, -this.offset));
      this.offset += alreadyOut;
      this.context.shed(-growth - alreadyOut, request.model);
    }
    this.admit(turn);
    const logged = request.cacheReadTokens;
    const read = logged <= this.prefix ? logged : Math.max(this.prefix, logged + this.offset);
    return { read, cut: this.cutter(turn, contextTokens(request) + this.offset, this.context) };
  }

  /** The read cache is priced on top of the cuts and does not move them, or their luck would count as its saving. */
  private withhold(turn: Turn, read: number): void {
    const { cost, counts } = this.conversation;
    const carried = this.withheldTokens;
    for (const { id, resultChars, scale } of turn.calls) {
      const repeat = this.repeats.get(id);
      this.heldReads.add(id);
      if (!repeat || !this.heldReads.has(repeat.firstId)) continue;
      this.withheldTokens += estimateTokens(resultChars - repeat.noticeChars, turn.request.model) * scale;
      if (counts(turn)) this.outcome.withheldReads++;
    }
    if (this.withheldTokens === 0) return;
    const less = resized(
      turn,
      this.offset - this.withheldTokens,
      Math.max(Math.min(read, this.prefix), read - carried),
    );
    this.outcome.readCacheUsd += cost(turn, resized(turn, this.offset, read)) - cost(turn, less);
  }

  private refetch(turn: Turn, id: string, tokens: number): void {
    const added = tokens + REFETCH_OUTPUT_TOKENS;
    const size = contextTokens(turn.request) + this.offset;
    const usd = this.conversation.cost(turn, extraRequest(turn, size, added, REFETCH_OUTPUT_TOKENS));
    this.outcome.refetchUsd += usd;
    this.outcome.savedUsd -= usd;
    this.offset += added;
    this.context.addResult(id, tokens, turn.request.model);
  }

  private chargeCut(turn: Turn, cut: Cut, read: number): void {
    const { cost, counts, flat = REFETCH } = this.conversation;
    this.offset += cut.change;
    const stillCached = Math.min(read, this.prefix);
    const usd = cost(turn, resized(turn, this.offset, stillCached));
    const hadItHeld = cost(turn, resized(turn, this.offset, Math.max(stillCached, read + cut.change)));
    this.outcome.rewriteUsd += usd - hadItHeld;
    this.outcome.savedUsd += cost(turn, turn.request) - usd - (cut.call ? cost(turn, cut.call) : 0);
    if (counts(turn)) this.outcome.cuts++;
    if (counts(turn) && turn.cacheExpired) this.outcome.cutsOnExpiry++;
    for (let nth = 0; nth < flat.requests; nth++) {
      this.refetch(turn, `${turn.request.id}/${nth}`, flat.tokens / flat.requests);
    }
  }

  step(turn: Turn, index: number): void {
    const { cost, counts, needs } = this.conversation;
    const { read, cut } = this.arrive(turn);
    if (cut || turn.compaction) {
      this.heldReads.clear();
      this.withheldTokens = 0;
    } else this.withhold(turn, read);
    if (cut) this.chargeCut(turn, cut, read);
    else if (this.offset !== 0) {
      this.outcome.savedUsd += cost(turn, turn.request) - cost(turn, resized(turn, this.offset, read));
    }
    for (const need of this.context.hasLost ? (needs()[index] ?? []) : []) {
      const lost = this.context.missing(need);
      if (!lost) continue;
      this.refetch(turn, lost.id, lost.tokens);
      if (counts(turn)) this.outcome.refetches++;
    }
  }
}

/** What a conversation would have cost less, with `cutter` at work in it and the `repeats` withheld. */
export function replay(
  conversation: Conversation,
  cutter: Cutter,
  repeats: Map<string, Repeat> = new Map(),
): Outcome {
  const run = new Replay(conversation, cutter, repeats);
  for (const [index, turn] of conversation.turns.entries()) run.step(turn, index);
  return run.outcome;
}
