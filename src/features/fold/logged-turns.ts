import { sumBy } from '../../base/collections.ts';
import { HOUR, MINUTE } from '../../base/time.ts';
import type { RequestRecord } from '../../logs/record.ts';
import type { CompactionStep, ResponseStep, Step, Thread } from '../../logs/thread.ts';
import { estimateTokens } from '../../pricing/tokens.ts';
import { contextTokens } from '../../pricing/usage.ts';
import { FOLD_LINES } from './conversation.ts';
import {
  type ContextCall,
  callTokens,
  carriesThinking,
  isNotification,
  NOTIFICATION,
} from './policy-items.ts';

export interface LoggedCall extends ContextCall {
  /** Real tokens per estimated token, going by how much the context really grew. */
  scale: number;
}

/** One request, with what entered the context since the one before. */
export interface Turn {
  request: RequestRecord;
  calls: LoggedCall[];
  thinkingTokens: number;
  /** Negative where the client dropped or summarised something. */
  growth: number;
  /** The client summarised the conversation just before. */
  compaction?: CompactionStep;
  /** A prompt came just before. */
  prompted: boolean;
  longCache: boolean;
  /** By the clock, which is all that cco can know before the request. */
  cacheExpired: boolean;
}

/** Growth beyond this multiple of the estimate is something that the log does not show. */
const MAX_SCALE = 1.5;
/** What the client adds behind a result, and so leaves with it. */
const REMINDERS = new Set(['edited_text_file', 'task_reminder', 'diagnostics', 'hook_additional_context']);
const NO_RESULT = { turn: 0, resultChars: 0, resultImages: 0 };

type Arrivals = Pick<Turn, 'calls' | 'thinkingTokens'>;

/** The id under which a step's text can be folded, if it can. */
export function foldableId(step: Step): string | undefined {
  if (step.kind === 'result') return step.call?.id;
  return step.kind === 'prompt' && isNotification(step.text) ? `${NOTIFICATION}-${step.at}` : undefined;
}

const isPrompt = (step: Step): boolean =>
  step.kind === 'prompt' || (step.kind === 'attachment' && step.type === 'queued_command');

function callsIn(steps: Step[], turn: number): ContextCall[] {
  // Words that the user typed during a turn lie behind its results, which therefore stay.
  if (steps.some((step) => step.kind === 'attachment' && isPrompt(step))) return [];
  const calls = steps.flatMap((step) => {
    const id = foldableId(step);
    if (id === undefined || !('images' in step)) return [];
    const call = (step.kind === 'result' && step.call) || { id, name: NOTIFICATION, input: {} };
    return [{ ...call, turn, resultChars: step.text.length, resultImages: step.images }];
  });
  const last = calls.at(-1);
  if (!last || steps.some(isPrompt)) return calls;
  const reminders = steps
    .filter((step) => step.kind === 'attachment')
    .filter(({ type }) => REMINDERS.has(type));
  last.resultChars += sumBy(reminders, ({ data }) => JSON.stringify(data).length);
  return calls;
}

/**
 * Most logs keep little of the thinking, so it is the output that neither the text nor the calls explain.
 * Some have only the output count from the start of the stream. There it is the growth that nothing else explains.
 */
function arrivals(response: ResponseStep, between: Step[], turn: number, growth: number): Arrivals {
  const { model, outputTokens } = response.request;
  const calls = callsIn(between, turn);
  const words = estimateTokens(response.text.length, model);
  const visible = words + sumBy(calls, (call) => callTokens(call, model));
  const written = words + sumBy(response.calls, (call) => callTokens({ ...call, ...NO_RESULT }, model));
  const onlyResults = between.every(({ kind }) => kind === 'result');
  const isUncounted = onlyResults && response.thinking !== '' && outputTokens < written;
  const thought = isUncounted ? growth : outputTokens - written;
  const thinking = Math.max(0, Math.min(thought, growth - visible));
  const scale = Math.min(onlyResults ? MAX_SCALE : 1, Math.max(0, growth - thinking) / (visible || 1));
  const carried = carriesThinking(model);
  return { calls: calls.map((call) => ({ ...call, scale })), thinkingTokens: carried ? thinking : 0 };
}

/** The client logs cco's own folds as automatic compactions. Only the lines they leave tell them apart. */
function compactionIn(steps: Step[]): CompactionStep | undefined {
  const compaction = steps.findLast((step) => step.kind === 'compaction');
  const isFold = (step: Step): boolean => step.kind === 'prompt' && FOLD_LINES.test(step.text);
  return compaction && steps.some(isFold) ? { ...compaction, trigger: 'fold' } : compaction;
}

/** A conversation's requests, with sizes tied to the usage that the API reported. */
export function turnsOf(thread: Thread): Turn[] {
  const turns: Turn[] = [];
  let previous: ResponseStep | undefined;
  let between: Step[] = [];
  let longCache = false;
  for (const step of thread.steps) {
    if (step.kind !== 'response') {
      between.push(step);
      continue;
    }
    const { request } = step;
    const growth = contextTokens(request) - (previous ? contextTokens(previous.request) : 0);
    const cacheExpired = !!previous && step.at - previous.at > (longCache ? HOUR : 5 * MINUTE);
    if (request.cacheWriteTokens > 0) longCache = request.cacheWrite1hTokens > 0;
    turns.push({
      request,
      ...(previous ? arrivals(previous, between, turns.length, growth) : { calls: [], thinkingTokens: 0 }),
      growth,
      compaction: compactionIn(between),
      prompted: between.some(({ kind }) => kind === 'prompt'),
      longCache,
      cacheExpired,
    });
    previous = step;
    between = [];
  }
  return turns;
}
