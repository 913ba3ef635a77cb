import { groupBy, sumBy } from '../../base/collections.ts';
import type { RequestRecord } from '../../logs/record.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import { estimateTokens } from '../../pricing/tokens.ts';
import { contextTokens } from '../../pricing/usage.ts';
import type { FoldEvent, SessionEvent, ToolEvent } from '../../store/session-events.ts';

/** All estimates, in US dollars. The API's own caching is never among them. */
export interface Savings {
  estimated: true;
  /** Can be negative. */
  netUsd: number;
  withheldUsd: number;
  foldedUsd: number;
  /** Costs: cco's own text, the requests that retries took, and folds' cache rewrites and re-fetches. */
  overheadUsd: number;
  withheldReads: number;
  retries: number;
  folds: number;
}

/** A context that falls below this share of its size was compacted, folded or cleared. */
const DROP = 0.7;
const DEFAULT_WINDOW = 200_000;
/** The plugin's lines in the client's lists of skills and agents, which every request carries. */
export const STANDING_CHARS = 192;

type Fold = FoldEvent & SessionEvent;

/** Dollars for one token more in a request: written if it is new or the cache was missed, else read. */
function tokenPrice(request: RequestRecord, isNew: boolean, pricer: Pricer): number {
  const rates = pricer.rates(request, contextTokens(request));
  if (!rates) return 0;
  if (!isNew && request.cacheReadTokens >= request.cacheWriteTokens + request.inputTokens)
    return rates.cacheRead / 1e6;
  if (request.cacheWriteTokens === 0) return rates.input / 1e6;
  return (request.cacheWrite1hTokens > 0 ? rates.cacheWrite1h : rates.cacheWrite) / 1e6;
}

function untilDrop(
  later: RequestRecord[],
  isSurvived: (from: number, to: number) => boolean = () => false,
): RequestRecord[] {
  const end = later.findIndex((request, index) => {
    const previous = later[index - 1];
    return (
      previous &&
      contextTokens(request) < contextTokens(previous) * DROP &&
      !isSurvived(previous.at, request.at)
    );
  });
  return end < 0 ? later : later.slice(0, end);
}

function carriedUsd(chars: number, later: RequestRecord[], pricer: Pricer): number {
  const price = sumBy(untilDrop(later).entries(), ([index, request]) =>
    tokenPrice(request, index === 0, pricer),
  );
  return estimateTokens(chars, later[0]?.model) * price;
}

/** For a fold that did not record it. Only a session that passed the small window is known to have the large one. */
function windowOf(requests: RequestRecord[], model: string, pricer: Pricer): number {
  const largest = requests.reduce((most, request) => Math.max(most, contextTokens(request)), 0);
  return largest > DEFAULT_WINDOW ? (pricer.window(model) ?? largest) : DEFAULT_WINDOW;
}

/**
 * What a fold saved, and what its cache rewrite cost. Takes the folds and requests of its conversation. Neither
 * counts once the unfolded context would have passed the window: the client would have compacted and rewritten.
 */
function foldEffect(fold: Fold, folds: Fold[], requests: RequestRecord[], pricer: Pricer): [number, number] {
  const later = requests.filter(({ at }) => at > fold.at);
  const [next] = later;
  const rates = next && pricer.rates(next, contextTokens(next));
  if (!next || !rates) return [0, 0];
  const removed = (one: Fold): number => {
    const measured = requests.find(({ at }) => at > one.at);
    return Math.max(0, one.beforeTokens - (measured ? contextTokens(measured) : one.afterTokens));
  };
  const sizes = folds.map((one) => ({ at: one.at, tokens: removed(one) }));
  const window = fold.windowTokens || windowOf(requests, next.model, pricer);
  const fits = (request: RequestRecord): boolean =>
    contextTokens(request) + sumBy(sizes, ({ at, tokens }) => (at < request.at ? tokens : 0)) <= window;
  if (!fits(next)) return [0, 0];

  const carrying = untilDrop(later, (from, to) => folds.some(({ at }) => at >= from && at < to));
  // The cache miss after a later fold is that fold's doing: unfolded, the request would have been a read.
  const rewrites = new Set(
    folds.filter(({ trigger }) => trigger !== 'expired').map((one) => later.find(({ at }) => at > one.at)),
  );
  const laterPrice = sumBy(carrying.slice(1).filter(fits), (request) =>
    rewrites.has(request) ? rates.cacheRead / 1e6 : tokenPrice(request, false, pricer),
  );
  const [readPrice, writePrice] = [rates.cacheRead / 1e6, tokenPrice(next, true, pricer)];
  if (fold.trigger === 'expired') return [removed(fold) * (writePrice + laterPrice), 0];
  const previous = requests.findLast(({ at }) => at <= fold.at);
  // What came in since the last request had to be written anyway.
  const fresh = previous ? Math.max(0, fold.beforeTokens - contextTokens(previous)) : 0;
  const rewritten = Math.max(0, next.cacheWriteTokens - fresh);
  return [removed(fold) * (readPrice + laterPrice), rewritten * (writePrice - readPrice)];
}

/** Reads of the archive, and reads that bring back what the same agent had before a fold. */
function refetches(events: SessionEvent[]): (ToolEvent & SessionEvent)[] {
  const archives = events.flatMap((event) => (event.type === 'fold' && event.archive) || []);
  const [held, folded] = [new Set<string>(), new Set<string>()];
  return events.flatMap((event) => {
    if (event.type === 'fold') for (const key of held) folded.add(key);
    if (event.type !== 'tool' || !event.path || event.action === 'edit') return [];
    const key = `${event.chars}:${event.path}`;
    held.add(key);
    return folded.delete(key) || archives.some((archive) => event.path?.startsWith(archive)) ? event : [];
  });
}

function conversationSavings(events: SessionEvent[], requests: RequestRecord[], pricer: Pricer): Savings {
  const carried = ({ at, chars }: { at: number; chars: number }): number =>
    carriedUsd(
      chars,
      requests.filter((request) => request.at > at),
      pricer,
    );
  const withheld = events.filter((event) => event.type === 'withheld');
  const retried = events.filter((event) => event.type === 'retried');
  const said = events.filter((event) => event.type === 'said');
  const folds = events.filter((event) => event.type === 'fold');
  const effects = folds.map((fold) => foldEffect(fold, folds, requests, pricer));
  const accepted = withheld.filter(
    ({ at, path }) => !retried.some((one) => one.path === path && one.at >= at),
  );
  const retryUsd = sumBy(retried, (event) => {
    const asking = requests.findLast(({ at }) => at <= event.at);
    return (asking && pricer.cost(asking)) ?? 0;
  });
  const withheldUsd = sumBy(accepted, carried);
  const foldedUsd = sumBy(effects, ([savedUsd]) => savedUsd);
  const overheadUsd =
    sumBy([...said, ...refetches(events)], carried) +
    retryUsd +
    sumBy(effects, ([, rewriteUsd]) => rewriteUsd);
  return {
    estimated: true,
    netUsd: withheldUsd + foldedUsd - overheadUsd,
    withheldUsd,
    foldedUsd,
    overheadUsd,
    withheldReads: withheld.length,
    retries: retried.length,
    folds: folds.length,
  };
}

/** What cco saved in one session. Takes the session's events and its requests, both oldest first. */
export function savingsOf(events: SessionEvent[], requests: RequestRecord[], pricer: Pricer): Savings {
  const requestsOf = groupBy(requests, ({ agentId }) => agentId);
  const total = addSavings(
    [...groupBy(events, ({ agentId }) => agentId)].map(([agentId, own]) =>
      conversationSavings(own, requestsOf.get(agentId) ?? [], pricer),
    ),
  );
  // The first event shows since when the plugin was loaded.
  const since = events[0]?.at ?? Number.POSITIVE_INFINITY;
  const standingUsd = sumBy(
    requests.filter(({ at }) => at >= since),
    (request) =>
      estimateTokens(STANDING_CHARS, request.model) *
      tokenPrice(request, request.cacheReadTokens === 0, pricer),
  );
  return { ...total, netUsd: total.netUsd - standingUsd, overheadUsd: total.overheadUsd + standingUsd };
}

export function addSavings(all: Savings[]): Savings {
  const sum = (key: Exclude<keyof Savings, 'estimated'>): number => sumBy(all, (one) => one[key]);
  return {
    estimated: true,
    netUsd: sum('netUsd'),
    withheldUsd: sum('withheldUsd'),
    foldedUsd: sum('foldedUsd'),
    overheadUsd: sum('overheadUsd'),
    withheldReads: sum('withheldReads'),
    retries: sum('retries'),
    folds: sum('folds'),
  };
}
