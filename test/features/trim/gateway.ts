import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { Client } from '../../kit/index.ts';

const REFUSAL = {
  type: 'invalid_request_error',
  message: 'tools.0.defer_loading: Extra inputs are not permitted',
};

/** One lasting address in front of a client's scripted API, which can refuse what tool search sends. */
export async function startGateway() {
  let upstream = '';
  const server = createServer(async (request, response) => {
    const body = await text(request);
    if (gateway.refuses && body.includes('"defer_loading"')) {
      response.writeHead(400, { 'content-type': 'application/json' });
      return void response.end(JSON.stringify({ type: 'error', error: REFUSAL }));
    }
    const answer = await fetch(upstream + request.url, { method: 'POST', body });
    response.writeHead(answer.status, { 'content-type': answer.headers.get('content-type') ?? 'text/plain' });
    response.end(await answer.text());
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const gateway = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    refuses: true,
    use(client: Client) {
      const environment = client.environment.bind(client);
      client.environment = (url) => {
        upstream = url;
        return environment(url);
      };
    },
    close: () => server.close().closeAllConnections(),
  };
  return gateway;
}
