import type { JsonObject } from '../base/json.ts';
import { estimateTokens } from '../pricing/tokens.ts';

/** A tool call and its result, as they stand in the context. */
export interface ContextCall {
  id: string;
  name: string;
  input: JsonObject;
  /** Calls of one response share a number, which rises through the conversation. */
  turn: number;
  resultChars: number;
  resultImages: number;
}

/** The parts of one call that leave. */
export interface FoldItem {
  id: string;
  result: boolean;
  /** Top-level fields of the input. */
  fields: string[];
  /** An estimate, net of the lines left behind. */
  freedTokens: number;
}

/** What a line left behind is taken to cost, the archive's path included. */
export const STUB_CHARS = 200;
/** Anything shorter frees too little to be worth the chance of a re-fetch. It also keeps stubs from folding again. */
const MIN_CHARS = 2 * STUB_CHARS;
const IMAGE_TOKENS = 1500;

/** Their traffic is instructions, state or the user's own words, not data that can be fetched again. */
const STATE_TOOLS = new Set([
  'AskUserQuestion',
  'EnterPlanMode',
  'ExitPlanMode',
  'Skill',
  'SlashCommand',
  'TaskCreate',
  'TaskGet',
  'TaskList',
  'TaskUpdate',
  'ToolSearch',
]);
/** Each call replaces the whole list, so only the last one is state. */
const TODO_TOOL = 'TodoWrite';
const STATE_FILE = /(?:^|[\\/])(?:SKILL\.md|\.claude[\\/]plans[\\/][^\\/]+)$/;

const lengthOf = (value: unknown): number =>
  typeof value === 'string' ? value.length : (JSON.stringify(value)?.length ?? 0);

export function resultTokens(
  call: Pick<ContextCall, 'resultChars' | 'resultImages'>,
  model?: string,
): number {
  return estimateTokens(call.resultChars, model) + call.resultImages * IMAGE_TOKENS;
}

function isState({ name, input }: ContextCall): boolean {
  return STATE_TOOLS.has(name) || (typeof input.file_path === 'string' && STATE_FILE.test(input.file_path));
}

function itemOf(call: ContextCall, model: string | undefined): FoldItem {
  const result = call.resultChars >= MIN_CHARS || call.resultImages > 0;
  const fields = Object.keys(call.input).filter((field) => lengthOf(call.input[field]) >= MIN_CHARS);
  let freedTokens = result ? resultTokens(call, model) - estimateTokens(STUB_CHARS, model) : 0;
  for (const field of fields) freedTokens += estimateTokens(lengthOf(call.input[field]) - STUB_CHARS, model);
  return { id: call.id, result, fields, freedTokens };
}

/**
 * What leaves, oldest first. The latest turn always stays, since the model may not have seen its results,
 * and so do the calls before it, as far back as `keepTokens` reaches.
 */
export function chooseItems(calls: ContextCall[], keepTokens: number, model?: string): FoldItem[] {
  const lastTurn = calls.at(-1)?.turn;
  const lastTodo = calls.findLast(({ name }) => name === TODO_TOOL);
  const items: FoldItem[] = [];
  let recentTokens = 0;
  for (const call of calls.toReversed()) {
    if (call === lastTodo || isState(call)) continue;
    const item = itemOf(call, model);
    recentTokens += item.freedTokens;
    if (call.turn !== lastTurn && recentTokens > keepTokens && item.freedTokens > 0) items.push(item);
  }
  return items.reverse();
}
