import { sumBy } from '../base/collections.ts';
import type { RequestRecord } from '../logs/record.ts';
import type { Pricer } from '../pricing/pricer.ts';
import { estimateTokens } from '../pricing/tokens.ts';
import { contextTokens } from '../pricing/usage.ts';
import type { FoldEvent, SessionEvent } from '../store/session-events.ts';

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

/** Credit stops where the unfolded context would have passed the window, as the client would have compacted. */
function foldEffect(
  fold: FoldEvent,
  folds: (FoldEvent & SessionEvent)[],
  later: RequestRecord[],
  window: number,
  pricer: Pricer,
): [number, number] {
  const [next] = later;
  const rates = next && pricer.rates(next, contextTokens(next));
  if (!next || !rates) return [0, 0];
  const removed = (one: FoldEvent): number => Math.max(0, one.beforeTokens - one.afterTokens);
  const unfolded = (request: RequestRecord): number =>
    contextTokens(request) +
    sumBy(
      folds.filter(({ at }) => at < request.at),
      removed,
    );
  const tokens = Math.max(0, Math.min(removed(fold), fold.beforeTokens - contextTokens(next)));
  const carrying = untilDrop(later, (from, to) => folds.some(({ at }) => at >= from && at < to));
  const expired = fold.trigger === 'expired';
  const firstPrice = expired ? tokenPrice(next, true, pricer) : rates.cacheRead / 1e6;
  const laterPrice = sumBy(
    carrying.slice(1).filter((request) => unfolded(request) <= window),
    (request) => tokenPrice(request, false, pricer),
  );
  const rewriteUsd = expired
    ? 0
    : next.cacheWriteTokens * (tokenPrice(next, true, pricer) - rates.cacheRead / 1e6);
  return [tokens * (firstPrice + laterPrice), rewriteUsd];
}

/** What cco saved in one session. Takes the session's events and its requests, both oldest first. */
export function savingsOf(events: SessionEvent[], requests: RequestRecord[], pricer: Pricer): Savings {
  const total = addSavings([]);
  const folds = events.filter((event) => event.type === 'fold');
  const largest = requests.reduce((most, request) => Math.max(most, contextTokens(request)), 0);
  const after = ({ at, agentId }: SessionEvent): RequestRecord[] =>
    requests.filter((request) => request.agentId === agentId && request.at > at);

  for (const [index, event] of events.entries()) {
    const isRefetch =
      event.type === 'tool' && folds.some(({ archive }) => archive && event.path?.startsWith(archive));
    if (event.type === 'said' || (event.type === 'tool' && isRefetch)) {
      total.overheadUsd += carriedUsd(event.chars, after(event), pricer);
    } else if (event.type === 'withheld') {
      total.withheldReads++;
      const isRetried = events
        .slice(index)
        .some((one) => one.type === 'retried' && one.path === event.path && one.agentId === event.agentId);
      if (!isRetried) total.withheldUsd += carriedUsd(event.chars, after(event), pricer);
    } else if (event.type === 'retried') {
      total.retries++;
      const asking = requests.findLast(({ at, agentId }) => agentId === event.agentId && at <= event.at);
      total.overheadUsd += (asking && pricer.cost(asking)) ?? 0;
    } else if (event.type === 'fold') {
      const later = after(event);
      // Logs do not name the window. Only a session that passed the small one is known to have the large one.
      const window =
        largest > DEFAULT_WINDOW ? (pricer.window(later[0]?.model ?? '') ?? largest) : DEFAULT_WINDOW;
      const [savedUsd, rewriteUsd] = foldEffect(
        event,
        folds.filter(({ agentId }) => agentId === event.agentId),
        later,
        window,
        pricer,
      );
      total.folds++;
      total.foldedUsd += savedUsd;
      total.overheadUsd += rewriteUsd;
    }
  }
  return { ...total, netUsd: total.withheldUsd + total.foldedUsd - total.overheadUsd };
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
