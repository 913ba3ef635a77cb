import { sumBy } from '../../base/collections.ts';
import { type JsonObject, objectsOf, stringOf } from '../../base/json.ts';
import type { Row, SentMessage } from '../../module/messages.ts';
import type { Conversation } from './conversation.ts';
import { type ContextCall, isNotification, NOTIFICATION } from './policy-items.ts';

/** A call that may leave, with everything that leaves with it. */
export interface FoldableCall extends ContextCall {
  /** Text, images and documents. */
  output: JsonObject[];
  failed: boolean;
}

/** How the client introduces what the user typed during a turn, or gave as the reason for a refusal. */
const USER_WORDS = /user sent (?:a new|the following) message|the user said:/i;
const REMINDER = /^\s*<system-reminder>/;

export const notificationId = (rowIndex: number): string => `${NOTIFICATION}-${rowIndex}`;

export const textIn = (block: JsonObject): string => stringOf(block.text) ?? '';

function outputOf({ content }: JsonObject): JsonObject[] {
  return typeof content === 'string' ? [{ type: 'text', text: content }] : objectsOf(content);
}

/** The client keeps some of the user's words, and skills, behind a result, and they would leave with it. */
function carriesInstructions(results: JsonObject[], beside: JsonObject[], prompts: Set<string>): boolean {
  const isOwnRow = (block: JsonObject): boolean => prompts.has(textIn(block).trim());
  return (
    beside.some((block) => !REMINDER.test(textIn(block)) && !isOwnRow(block)) ||
    [...results.flatMap(outputOf), ...beside].some((block) => USER_WORDS.test(textIn(block)))
  );
}

function answeredCalls(
  response: SentMessage,
  answer: SentMessage | undefined,
  turn: number,
  prompts: Set<string>,
): FoldableCall[] {
  const results = answer?.content.filter((block) => block.type === 'tool_result') ?? [];
  const beside = answer?.content.filter((block) => block.type !== 'tool_result') ?? [];
  if (carriesInstructions(results, beside, prompts)) return [];
  const reminders = beside.filter((block) => REMINDER.test(textIn(block)));
  return results.flatMap((result) => {
    const use = response.content.find((block) => block.id === result.tool_use_id);
    if (!use) return [];
    const output = [...outputOf(result), ...(result === results.at(-1) ? reminders : [])];
    const call = { id: String(use.id), name: String(use.name), input: use.input as JsonObject };
    return [sized({ ...call, turn, output, failed: result.is_error === true })];
  });
}

function sized(call: Omit<FoldableCall, 'resultChars' | 'resultImages'>): FoldableCall {
  return {
    ...call,
    resultChars: sumBy(call.output, (block) => textIn(block).length),
    resultImages: call.output.filter((block) => block.source).length,
  };
}

function notification({ text }: Row, index: number, turn: number): FoldableCall {
  const output = [{ type: 'text', text }];
  return sized({ id: notificationId(index), name: NOTIFICATION, input: {}, turn, output, failed: false });
}

/** The calls that could leave with nothing lost, oldest first. A call that is not seen whole stays. */
export function foldableCalls({ rows, sent }: Conversation): FoldableCall[] {
  const prompts = new Set(rows.flatMap(({ role, text }) => (role === 'user' && text ? [text.trim()] : [])));
  const answered = sent.flatMap((message, turn) => answeredCalls(message, sent[turn + 1], turn, prompts));
  const byId = new Map(answered.map((call) => [call.id, call]));
  const calls: FoldableCall[] = [];
  for (const [index, row] of rows.entries()) {
    calls.push(...row.toolUses.flatMap((use) => byId.get(use.tool_use_id) ?? []));
    if (index > 0 && row.role === 'user' && isNotification(row.text)) {
      calls.push(notification(row, index, (calls.at(-1)?.turn ?? 0) + 0.5));
    }
  }
  return calls;
}

export function thinkingBlocks(sent: SentMessage[]): JsonObject[] {
  return sent.flatMap(({ content }) => content.filter(({ type }) => String(type).endsWith('thinking')));
}
