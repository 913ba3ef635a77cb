import type { JsonObject } from '../../base/json.ts';
import { claudeGeneration } from '../../pricing/model-id.ts';
import { estimateTokens, IMAGE_TOKENS } from '../../pricing/tokens.ts';

/** A tool call and its result, as they stand in the context. They stay or leave together. */
export interface ContextCall {
  id: string;
  name: string;
  input: JsonObject;
  /** Calls of one response share a number, which rises through the conversation. */
  turn: number;
  resultChars: number;
  resultImages: number;
}

/** A background task's result comes as a message in the user's role. It is tool output, and folds as a call of this name. */
export const NOTIFICATION = 'task-notification';

export function isNotification(text: string): boolean {
  return text.trimStart().startsWith(`<${NOTIFICATION}>`);
}

/** Before this generation, models could drop their own earlier thinking, so a fold frees none. */
export function carriesThinking(model = ''): boolean {
  return (claudeGeneration(model) ?? 0) >= 4.6;
}

const FRESH = { turns: 3, reach: 10, maxTokens: 40_000 };
/** What the API puts around a call and its result, measured on real logs. */
export const FRAME_TOKENS = 70;
/** What the line left behind has besides its label: the name of the archived file, and punctuation. */
const LINE_EXTRA_CHARS = 20;
const MAX_SUBJECT_CHARS = 60;
/** It would take up most of the line, and say nothing of the command. */
const LEADING_CD = /^cd (?:"[^"]*"|\S+) *&& */;
const PATH_FIELDS = ['file_path', 'notebook_path'];
const SUBJECT_FIELDS = ['command', 'pattern', 'url', 'query', 'description', 'subject'];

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

function firstText(input: JsonObject, fields: string[]): string | undefined {
  return fields.map((field) => input[field]).find((value) => typeof value === 'string');
}

/** What a call was, on one line. A path stays whole, so that the model can read the file again. */
export function callLabel({ name, input }: Pick<ContextCall, 'name' | 'input'>): string {
  const whole = (firstText(input, SUBJECT_FIELDS) ?? '').replace(LEADING_CD, '');
  const subject = [...whole.slice(0, 2 * MAX_SUBJECT_CHARS + 1)];
  const cut = subject.slice(0, MAX_SUBJECT_CHARS).join('') + (subject.length > MAX_SUBJECT_CHARS ? '…' : '');
  return `${name} ${firstText(input, PATH_FIELDS) ?? cut}`.replace(/\s*[\r\n]\s*/g, ' ').trim();
}

/** An estimate of the line that a call leaves. */
export function lineTokens(call: ContextCall, model?: string): number {
  return estimateTokens(callLabel(call).length + LINE_EXTRA_CHARS, model);
}

/** An estimate of the call, its result and their frame. */
export function callTokens(call: ContextCall, model?: string): number {
  const chars = JSON.stringify(call.input).length + call.resultChars;
  return estimateTokens(chars, model) + call.resultImages * IMAGE_TOKENS + FRAME_TOKENS;
}

function isState({ name, input }: ContextCall): boolean {
  return STATE_TOOLS.has(name) || (typeof input.file_path === 'string' && STATE_FILE.test(input.file_path));
}

/**
 * What leaves, oldest first. The latest turn always stays, since the model may not have seen its results,
 * and so do the calls before it, as far back as `keepTokens` reaches. In the last few turns it reaches
 * further, so that two large files being compared do not push each other out.
 */
export function chooseItems<Call extends ContextCall>(
  calls: Call[],
  keepTokens: number,
  model?: string,
): Call[] {
  const turns = [...new Set(calls.map(({ turn }) => turn))];
  const lastTurn = turns.at(-1);
  const firstFreshTurn = turns.at(-FRESH.turns) ?? Number.NEGATIVE_INFINITY;
  const freshReach = Math.max(keepTokens, Math.min(keepTokens * FRESH.reach, FRESH.maxTokens));
  const lastTodo = calls.findLast(({ name }) => name === TODO_TOOL);
  const items: Call[] = [];
  let recentTokens = 0;
  for (const call of calls.toReversed()) {
    if (call === lastTodo || isState(call)) continue;
    recentTokens += callTokens(call, model);
    const reach = call.turn >= firstFreshTurn ? freshReach : keepTokens;
    if (call.turn !== lastTurn && recentTokens > reach) items.push(call);
  }
  return items.reverse();
}
