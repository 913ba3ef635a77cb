import { sumBy } from '../../base/collections.ts';
import type { Conversation } from '../../context/conversations.ts';
import type { Item } from '../../context/items.ts';
import type { RequestRecord } from '../../logs/record.ts';
import type { Thread } from '../../logs/thread.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import { estimateTokens } from '../../pricing/tokens.ts';
import { contextTokens } from '../../pricing/usage.ts';
import type { AnomalyLimits } from './anomaly.ts';
import { conversationOf } from './check.ts';
import { type PrefixPart, prefixPartsOf, usesOf } from './prefix.ts';
import { resultsOf, type ToolResult } from './results.ts';

export interface AuditTools {
  pricer: Pricer;
  now: number;
  longTokens: number;
  anomalyLimits: AnomalyLimits;
  /** What folding would have saved on the requests of a thread that `isOwn` accepts. */
  foldSaving(thread: Thread, isOwn: (request: RequestRecord) => boolean): number;
  /** The instruction files that every session in a project loads, as they are today. */
  instructionsOf(project: string): { path: string; chars: number }[];
  progress(message: string): void;
  /** Is shown each conversation too, which spares a second reading of the logs. */
  visit?(conversation: Conversation): void;
}

export interface PrefixItem extends Omit<PrefixPart, 'chars'> {
  conversation: string;
  tokens: number;
  costUsd: number;
}

/** One conversation, reduced to what the checks need, so that only one log's text is in memory at a time. */
export interface Transcript {
  conversation: string;
  sessionId: string;
  project: string;
  isSubagent: boolean;
  requests: RequestRecord[];
  results: ToolResult[];
  prefix: PrefixItem[];
  uses: string[];
  /** The context before the first prompt, and its carried cost. Absent for a subagent or a resumed history. */
  start?: { tokens: number; costUsd: number };
  foldSavingUsd: number;
}

export interface Reading {
  thread: Thread;
  conversation: string;
  model: string;
  /** False for history copied from another log, and for requests outside the period. */
  isOwn(request: RequestRecord): boolean;
  /** What the user, a tool or the client added, by its place in the thread. */
  inputs: Map<number, Item>;
  /** The system prompt and tools, and whatever else the first request held that the log does not show. */
  fixed?: Item;
  tools: AuditTools;
}

/** The carried cost of some of an item's tokens. */
function partOf(item: Item | undefined, tokens: number): number {
  return item ? item.costUsd * Math.min(1, tokens / (item.tokens || 1)) : 0;
}

function prefixOf(reading: Reading): PrefixItem[] {
  const { thread, conversation, model, inputs, fixed, tools } = reading;
  const item = ({ chars, ...part }: PrefixPart, cost: (tokens: number) => number): PrefixItem => {
    const tokens = estimateTokens(chars, model);
    return { ...part, conversation, tokens, costUsd: cost(tokens) };
  };
  const throughout = (tokens: number): number => partOf(fixed, tokens);
  const snapshot = thread.steps.findLastIndex(
    (step) => step.kind === 'attachment' && step.type === 'prompt_snapshot' && step.data.tools,
  );
  const logged = thread.steps.flatMap((step, index) => {
    if (step.kind !== 'attachment' || (step.type === 'prompt_snapshot' && index !== snapshot)) return [];
    const cost =
      index === snapshot ? throughout : (tokens: number): number => partOf(inputs.get(index), tokens);
    return prefixPartsOf(step.type, step.data).map((part) => item(part, cost));
  });
  const logsInstructions = thread.steps.some(
    (step) => step.kind === 'attachment' && step.type === 'instructions',
  );
  const onDisk = logsInstructions || thread.agentId ? [] : tools.instructionsOf(thread.project);
  return [
    ...logged,
    ...onDisk.map(({ path, chars }) => item({ kind: 'instructions', subject: path, chars }, throughout)),
  ];
}

/** Larger than any set-up: the log begins in the middle of a conversation. */
const MAX_START_TOKENS = 120_000;

function startOf(reading: Reading): Transcript['start'] {
  const { thread, model, isOwn, inputs, fixed } = reading;
  const index = thread.steps.findIndex(({ kind }) => kind === 'response');
  const [first, before] = [thread.steps[index], thread.steps.slice(0, index)];
  if (first?.kind !== 'response' || thread.agentId || !isOwn(first.request)) return undefined;
  const prompts = before.filter((step) => step.kind === 'prompt');
  if (prompts.length === 0 || before.some(({ kind }) => kind === 'result' || kind === 'compaction'))
    return undefined;
  const tokens =
    contextTokens(first.request) -
    estimateTokens(
      sumBy(prompts, ({ text }) => text.length),
      model,
    );
  const added = sumBy(
    before.entries(),
    ([at, { kind }]) => (kind === 'attachment' && inputs.get(at)?.costUsd) || 0,
  );
  return tokens > MAX_START_TOKENS ? undefined : { tokens, costUsd: (fixed?.costUsd ?? 0) + added };
}

export function transcriptOf({ thread, requests, items }: Conversation, tools: AuditTools): Transcript {
  const own = new Set(requests.map(({ id }) => id));
  const isOwn = ({ id }: RequestRecord): boolean => own.has(id);
  const [first] = requests;
  const conversation = conversationOf(first);
  const inputs = new Map(
    items.filter(({ step }) => thread.steps[step]?.kind !== 'response').map((item) => [item.step, item]),
  );
  const fixed = items.find(({ kind }) => kind === 'prefix');
  const reading = { thread, conversation, model: first.model, isOwn, inputs, fixed, tools };
  const transcript: Transcript = {
    conversation,
    sessionId: first.sessionId,
    project: first.project,
    isSubagent: first.agentId !== undefined,
    requests,
    results: resultsOf(reading),
    prefix: prefixOf(reading),
    uses: [...new Set(thread.steps.flatMap(usesOf))],
    start: startOf(reading),
    foldSavingUsd: tools.foldSaving(thread, isOwn),
  };
  // A copy, because a substring keeps the whole text that it was cut from alive.
  return { ...structuredClone({ ...transcript, requests: [] }), requests };
}
