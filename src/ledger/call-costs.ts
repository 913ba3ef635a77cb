import { sumBy } from '../base/collections.ts';
import type { RequestRecord } from '../logs/record.ts';
import type { ResponseStep, Thread, ToolCall } from '../logs/thread.ts';
import type { Pricer } from '../pricing/pricer.ts';
import { estimateTokens } from '../pricing/tokens.ts';
import { contextTokens } from '../pricing/usage.ts';

/** The logs do not give an image's size; the API scales large ones down to about this. */
const IMAGE_TOKENS = 1500;

export interface CallCost {
  call: ToolCall;
  /** Whether a counted request made the call. An earlier call can still cost counted requests money. */
  counted: boolean;
  /** The call and its result. */
  tokens: number;
  /** Writing the call, and its part of the input of every request that carried it. */
  costUsd: number;
}

interface Context {
  /** Calls that no request has carried yet. */
  fresh: CallCost[];
  /** With each call, the value of `paidPerToken` when it came in. */
  carried: [CallCost, number][];
  carriedTokens: number;
  /** What a token carried from the start would have cost by now: it spares visiting every call on every request. */
  paidPerToken: number;
  size: number;
}

const emptyContext = (): Context => ({ fresh: [], carried: [], carriedTokens: 0, paidPerToken: 0, size: 0 });

/** Dollars for a fresh and for a carried token. Fresh ones take the uncached part of the bill first. */
function inputPrices(request: RequestRecord, freshTokens: number, pricer: Pricer): [number, number] {
  const size = contextTokens(request);
  const rates = pricer.rates(request, size);
  if (!rates || size === 0) return [0, 0];
  const { inputTokens, cacheReadTokens, cacheWriteTokens, cacheWrite1hTokens } = request;
  const uncachedUsd =
    (inputTokens * rates.input +
      (cacheWriteTokens - cacheWrite1hTokens) * rates.cacheWrite +
      cacheWrite1hTokens * rates.cacheWrite1h) /
    1e6;
  const uncached = inputTokens + cacheWriteTokens;
  const freshUncached = Math.min(freshTokens, uncached, size);
  const freshUsd = uncached > 0 ? (uncachedUsd * freshUncached) / uncached : 0;
  const restUsd = uncachedUsd - freshUsd + (cacheReadTokens * rates.cacheRead) / 1e6;
  const rest = size > freshUncached ? restUsd / (size - freshUncached) : 0;
  return [freshTokens > 0 ? (freshUsd + (freshTokens - freshUncached) * rest) / freshTokens : 0, rest];
}

function chargeInput(context: Context, request: RequestRecord, counted: boolean, pricer: Pricer): void {
  const size = contextTokens(request);
  // Estimates never claim more than the context really grew by, or than it holds.
  const room = size > context.size ? size - context.size : size;
  const estimate = sumBy(context.fresh, ({ tokens }) => tokens);
  const freshTokens = Math.min(estimate, room);
  const [freshPrice, carriedPrice] = counted ? inputPrices(request, freshTokens, pricer) : [0, 0];
  context.paidPerToken += carriedPrice * Math.min(1, (size - freshTokens) / (context.carriedTokens || 1));
  for (const item of context.fresh.splice(0)) {
    item.tokens *= freshTokens / (estimate || 1);
    item.costUsd += item.tokens * freshPrice;
    context.carried.push([item, context.paidPerToken]);
  }
  context.carriedTokens += freshTokens;
  context.size = size;
}

function writtenCalls({ calls, request }: ResponseStep, counted: boolean, pricer: Pricer): CallCost[] {
  const sizes = calls.map(({ name, input }) =>
    estimateTokens(name.length + JSON.stringify(input).length, request.model),
  );
  const scale = Math.min(1, request.outputTokens / (sumBy(sizes, (size) => size) || 1));
  const price = counted ? (pricer.rates(request, contextTokens(request))?.output ?? 0) / 1e6 : 0;
  return calls.map((call, index) => {
    const tokens = sizes[index] ?? 0;
    return { call, counted, tokens, costUsd: tokens * scale * price };
  });
}

function settle({ carried, paidPerToken }: Context): void {
  for (const [item, paidBefore] of carried) item.costUsd += item.tokens * (paidPerToken - paidBefore);
}

/** Each tool call's part of what the counted requests of a conversation were billed. The parts never exceed the bill. */
export function callCosts(
  thread: Thread,
  isCounted: (request: RequestRecord) => boolean,
  pricer: Pricer,
): CallCost[] {
  const calls = new Map<string, CallCost>();
  let context = emptyContext();
  let model: string | undefined;
  for (const step of thread.steps) {
    if (step.kind === 'response') {
      const counted = isCounted(step.request);
      model = step.request.model;
      chargeInput(context, step.request, counted, pricer);
      context.fresh = writtenCalls(step, counted, pricer);
      for (const item of context.fresh) calls.set(item.call.id, item);
    } else if (step.kind === 'result') {
      const item = context.fresh.find(({ call }) => call.id === step.callId);
      if (item) item.tokens += estimateTokens(step.text.length, model) + step.images * IMAGE_TOKENS;
    } else if (step.kind === 'compaction') {
      settle(context);
      context = emptyContext();
    }
  }
  settle(context);
  return [...calls.values()];
}
