import { createHash } from 'node:crypto';

/** A content block of the Messages API, with the fields of every kind. */
export interface Block {
  type: string;
  text?: string;
  id?: string;
  name?: string;
  input?: object;
  tool_use_id?: string;
  content?: string | Block[];
  is_error?: boolean;
  thinking?: string;
  signature?: string;
}

export interface Message {
  role: string;
  content: string | Block[];
}

export interface Body {
  model: string;
  stream?: boolean;
  system?: string | Block[];
  tools?: { name: string }[];
  messages: Message[];
}

export const blocksOf = (content: string | Block[] = []): Block[] =>
  typeof content === 'string' ? [{ type: 'text', text: content }] : content;

export const textOf = (content?: string | Block[]): string =>
  blocksOf(content)
    .map(
      (block) =>
        block.text ?? block.thinking ?? (block.input ? JSON.stringify(block.input) : textOf(block.content)),
    )
    .join('\n');

export const digest = (text: string) => createHash('sha256').update(text).digest('base64');

/** What a message says, apart from how it is wrapped and where the cache marks are. */
export const meaningOf = ({ role, content }: Message) =>
  `${role}:${textOf(content).replace(/\s+/g, ' ').trim()}`;

/** A thinking block is bound to everything before it. */
export const signatureAfter = (earlier: Message[]) => digest(earlier.map(meaningOf).join('\n'));

const idsOf = (message: Message | undefined, key: 'id' | 'tool_use_id') =>
  blocksOf(message?.content).flatMap((block) => block[key] ?? []);

function violationAt(messages: Message[], index: number): string | undefined {
  const message = messages[index];
  const blocks = blocksOf(message.content);
  const results = idsOf(message, 'tool_use_id');
  // A system message may carry nothing but a change of effort.
  if (blocks.length === 0 && message.role === 'system') return undefined;
  if (blocks.length === 0 || blocks.some((block) => block.text?.trim() === '')) return 'empty content';
  if (results.some((id) => !idsOf(messages[index - 1], 'id').includes(id)))
    return 'a result without its call';
  if (idsOf(message, 'id').some((id) => !idsOf(messages[index + 1], 'tool_use_id').includes(id))) {
    return 'a call without its result';
  }
  if (blocks.slice(0, results.length).some((block) => block.type !== 'tool_result'))
    return 'text before a result';
  const signed = blocks.find((block) => block.type === 'thinking')?.signature;
  if (signed && signed !== signatureAfter(messages.slice(0, index))) return 'thinking after a changed prefix';
  return undefined;
}

/** Why the real API would refuse these messages. */
export function violationIn(messages: Message[]): string | undefined {
  if (messages[0]?.role !== 'user') return 'the first message is not from the user';
  if (messages.at(-1)?.role === 'assistant') return 'the last message is from the assistant';
  const calls = messages.flatMap((message) => idsOf(message, 'id'));
  if (new Set(calls).size < calls.length) return 'a call id is used twice';
  for (const index of messages.keys()) {
    const violation = violationAt(messages, index);
    if (violation) return `messages.${index}: ${violation}`;
  }
  return undefined;
}
