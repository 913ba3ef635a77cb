import { type JsonObject, objectOf, objectsOf, stringOf } from '../../base/json.ts';
import type { PromptStep } from '../thread.ts';

/** A message's content as blocks, also where the log has a bare string. */
export function blocksOf(content: unknown): JsonObject[] {
  return typeof content === 'string' ? [{ type: 'text', text: content }] : objectsOf(content);
}

export function textOf(blocks: JsonObject[], type: 'text' | 'thinking' = 'text'): string {
  return blocks.flatMap((block) => (block.type === type && stringOf(block[type])) || []).join('\n');
}

export function imageCount(blocks: JsonObject[]): number {
  return blocks.filter(({ type }) => type === 'image' || type === 'document').length;
}

const COMMAND_WRAPPER = /^\s*<command-(?:name|message)>/;
const CLIENT_TEXT =
  /^\s*(?:<(?:local-command-|bash-|task-notification|system-reminder|teammate-message|user-prompt-submit-hook)|\[Request interrupted|Caveat: The messages below|This session is being continued)/;

/** Whether text in the user's role is one that the client wrote. */
export function isClientText(text: string): boolean {
  return CLIENT_TEXT.test(text);
}

export function promptOrigin(entry: JsonObject, text: string): PromptStep['origin'] {
  if (entry.rowSource === 'hook') return 'machine';
  if (COMMAND_WRAPPER.test(text)) return 'command';
  const declared = stringOf(objectOf(entry.origin).kind) ?? 'human';
  const marked = entry.isMeta === true || entry.isCompactSummary === true || entry.isSidechain === true;
  return marked || declared !== 'human' || isClientText(text) ? 'machine' : 'human';
}
