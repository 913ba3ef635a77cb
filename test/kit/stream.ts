import type { Block } from './messages.ts';

function blockEvents(block: Block, index: number) {
  const [start, ...deltas] =
    block.type === 'tool_use'
      ? [
          { ...block, input: {} },
          { type: 'input_json_delta', partial_json: JSON.stringify(block.input) },
        ]
      : block.type === 'thinking'
        ? [
            { type: 'thinking', thinking: '', signature: '' },
            { type: 'thinking_delta', thinking: block.thinking },
            { type: 'signature_delta', signature: block.signature },
          ]
        : [
            { type: 'text', text: '' },
            { type: 'text_delta', text: block.text },
          ];
  return [
    { type: 'content_block_start', index, content_block: start },
    ...deltas.map((delta) => ({ type: 'content_block_delta', index, delta })),
    { type: 'content_block_stop', index },
  ];
}

/** A response as server-sent events. */
export function eventStream(message: { content: Block[]; stop_reason: string; usage: object }) {
  return [
    { type: 'message_start', message: { ...message, content: [], stop_reason: null } },
    ...message.content.flatMap(blockEvents),
    { type: 'message_delta', delta: { stop_reason: message.stop_reason }, usage: message.usage },
    { type: 'message_stop' },
  ]
    .map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`)
    .join('');
}
