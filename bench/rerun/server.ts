import { once } from 'node:events';
import { createServer, type Server, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { eventStream } from '../../test/kit/stream.ts';
import type { Answer } from './player.ts';
import type { SentBody } from './prompt.ts';

function send(response: ServerResponse, { model, stream }: SentBody, { id, content, tokens }: Answer): void {
  const usage = {
    input_tokens: tokens.inputTokens,
    output_tokens: tokens.outputTokens,
    cache_read_input_tokens: tokens.cacheReadTokens,
    cache_creation_input_tokens: tokens.cacheWriteTokens,
    cache_creation: {
      ephemeral_5m_input_tokens: tokens.cacheWriteTokens - tokens.cacheWrite1hTokens,
      ephemeral_1h_input_tokens: tokens.cacheWrite1hTokens,
    },
  };
  const stop_reason = content.some(({ type }) => type === 'tool_use') ? 'tool_use' : 'end_turn';
  const message = { id, type: 'message', role: 'assistant', model, content, stop_reason, usage };
  const type = stream ? 'text/event-stream' : 'application/json';
  response.writeHead(200, { 'content-type': type, 'request-id': id.replace('msg', 'req') });
  response.end(stream ? eventStream(message) : JSON.stringify(message));
}

/** A Messages API on loopback. Unlike the test kit's it keeps no request, since a session sends hundreds of megabytes. */
export async function serve(
  answer: (body: SentBody, bytes: number) => Promise<Answer>,
  onError: (error: unknown) => void,
): Promise<Server> {
  const server = createServer(async (request, response) => {
    if (request.url?.split('?')[0] !== '/v1/messages') return void response.writeHead(404).end();
    try {
      const bytes = await buffer(request);
      const body: SentBody = JSON.parse(bytes.toString());
      send(response, body, await answer(body, bytes.length));
    } catch (error) {
      if (request.complete) onError(error);
      response.writeHead(400).end();
    }
  });
  server.keepAliveTimeout = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}
