import { sumBy } from '../base/collections.ts';
import type { RequestRecord } from '../logs/record.ts';
import type { CompactionStep, Step, Thread } from '../logs/thread.ts';
import type { Pricer } from '../pricing/pricer.ts';
import { contextTokens } from '../pricing/usage.ts';
import { type Item, inputItem, MAX_STRETCH, newItem, outputItems } from './items.ts';

/** An item, and how many of its tokens are in the context. */
interface Held {
  item: Item;
  tokens: number;
}

const sizeOf = (held: Held[]): number => sumBy(held, ({ tokens }) => tokens);
const hold = (item: Item): Held => ({ item, tokens: item.tokens });

/** Takes up to `excess` tokens evenly from some items, and gives what is still to be taken. */
function shrink(held: Held[], excess: number): number {
  const size = sizeOf(held);
  if (excess <= 0 || size === 0) return excess;
  for (const one of held) one.tokens *= Math.max(0, 1 - excess / size);
  return excess - Math.min(excess, size);
}

/** Makes the old and the fresh items add up to the size that the API measured. */
function anchor(old: Held[], written: Held[], added: Held[], size: number, step: number): Held[] {
  const gap = size - sizeOf(old) - sizeOf(written) - sizeOf(added);
  if (gap >= 0) {
    const estimate = sizeOf(added);
    // Growth beyond the stretch is something that the client added unlogged.
    const stretch = old.length > 0 ? Math.min(gap, estimate * (MAX_STRETCH - 1)) : 0;
    if (stretch > 0) for (const one of added) one.tokens *= 1 + stretch / estimate;
    return gap > stretch
      ? [hold(newItem(old.length > 0 ? 'attachment' : 'prefix', step, gap - stretch))]
      : [];
  }
  const ofKind = (...kinds: Item['kind'][]): Held[] => old.filter(({ item }) => kinds.includes(item.kind));
  // A context that grew means the estimates were high. One that shrank lost its thinking or its tool traffic.
  const order =
    size >= sizeOf(old)
      ? [[...added, ...written]]
      : [
          ofKind('thinking'),
          ofKind('input', 'result'),
          [...added, ...written],
          ofKind('words', 'attachment'),
          old,
        ];
  order.reduce((excess, held) => shrink(held, excess), -gap);
  return [];
}

/** The cache holds the start of a context, so the oldest tokens pay its rate and the newest pay the rest. */
function charge(context: Held[], output: Item[], request: RequestRecord, pricer: Pricer): number {
  const size = contextTokens(request);
  const rates = pricer.rates(request, size);
  if (!rates) return 0;
  const inputUsd = pricer.cost({ ...request, outputTokens: 0, webSearches: 0, extras: [] }) ?? 0;
  const cached = Math.min(request.cacheReadTokens, size);
  const cachedPrice = cached < size ? rates.cacheRead / 1e6 : inputUsd / (size || 1);
  const freshPrice = (inputUsd - cached * cachedPrice) / (size - cached || 1);
  let left = cached;
  for (const { item, tokens } of context) {
    const hit = Math.min(tokens, left);
    left -= hit;
    item.costUsd += hit * cachedPrice + (tokens - hit) * freshPrice;
  }
  const outputUsd = (request.outputTokens * rates.output) / 1e6;
  const written = sumBy(output, ({ tokens }) => tokens) || 1;
  for (const item of output) item.costUsd += (outputUsd * item.tokens) / written;
  return (size > 0 ? inputUsd : 0) + outputUsd;
}

/** A summary leaves only the prefix. A fold also leaves the words, and the calls that it names. */
function survivorsOf({ kept }: CompactionStep, steps: Step[]): (held: Held) => boolean {
  const calls = new Set([...(kept ?? [])].map((step) => step.kind === 'result' && step.call));
  return ({ item: { kind, call, step } }) => {
    if (kind === 'prefix' || kind === 'thinking') return kind === 'prefix';
    return call ? calls.has(call) : kept?.has(steps[step] as Step) === true;
  };
}

/**
 * Everything that entered a conversation, with its carried cost. `billed` gives the record to charge for a
 * response, or undefined to leave it out; the items' costs add up to the cost of those records.
 */
export function attribute(
  thread: Thread,
  billed: (request: RequestRecord) => RequestRecord | undefined,
  pricer: Pricer,
): Item[] {
  const items: Item[] = [];
  let context: Held[] = [];
  let written: Held[] = [];
  let added: Held[] = [];
  let model = thread.steps.find((step) => step.kind === 'response')?.request.model;
  let counted = false;
  let answered = -1;

  for (const [index, step] of thread.steps.entries()) {
    if (step.kind === 'compaction') {
      const survives = survivorsOf(step, thread.steps);
      [context, written, added] = [
        context.filter(survives),
        written.filter(survives),
        added.filter(survives),
      ];
    }
    if (step.kind !== 'response') {
      const item = inputItem(step, index, model);
      if (!item) continue;
      item.counted = counted;
      items.push(item);
      added.push(hold(item));
      continue;
    }
    const own = billed(step.request);
    const request = own ?? step.request;
    counted = own !== undefined;
    model = request.model;

    const unlogged = anchor(context, written, added, contextTokens(request), index);
    for (const { item, tokens } of [...unlogged, ...written, ...added]) {
      item.tokens = tokens;
      if (item.kind !== 'result' && item.step > answered) item.counted = counted;
    }
    for (const one of [...unlogged, ...written, ...added]) if (one.tokens > 0) context.push(one);

    const output = outputItems({ ...step, request }, index);
    for (const item of output) item.counted = counted;
    items.push(...unlogged.map(({ item }) => item), ...output);
    const restUsd = own ? (pricer.cost(own) ?? 0) - charge(context, output, own, pricer) : 0;
    if (restUsd > 1e-9) items.push({ ...newItem('other', index, 0), counted, costUsd: restUsd });
    answered = index;
    written = output.map(hold);
    added = [];
  }
  return items;
}
