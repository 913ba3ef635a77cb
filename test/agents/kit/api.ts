import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { WIRES } from './wires.ts';

/** What one call was billed. `input` includes `cached` and `written`, and `output` includes `reasoning`. */
export interface Bill {
  model: string;
  input: number;
  cached: number;
  written: number;
  output: number;
  reasoning: number;
  fast?: boolean;
  /** What the program made the call for, where that is not the conversation. */
  purpose?: string;
}

export interface Reply {
  text?: string;
  call?: { name: string; args: object; namespace?: string };
  /** A large figure makes a program compact. */
  input?: number;
  purpose?: string;
}

export interface Call {
  path: string;
  raw: string;
  // biome-ignore lint/suspicious/noExplicitAny: four vendors' request shapes
  body: any;
}

/** A model API on loopback that speaks four vendors' protocols, and keeps the bill. No two calls cost the same. */
export async function startApi() {
  const api = {
    url: '',
    calls: [] as Call[],
    billed: [] as Bill[],
    /** The replies to the conversation's next calls. When it is empty the model says that it is done. */
    script: [] as Reply[],
    /** Answers the calls that a program makes on the side, such as for a title. */
    aside: (_call: Call): Reply | undefined => undefined,
    close: () => new Promise((done) => server.close(done).closeAllConnections()),
  };
  const server = createServer(async (request, response) => {
    const [path, raw] = [request.url ?? '', await text(request)];
    const wire = request.method === 'POST' && WIRES.find(({ route }) => route.test(path));
    if (!wire) return response.writeHead(404).end();
    const call = { path, raw, body: JSON.parse(raw) };
    const reply = api.aside(call) ?? api.script.shift() ?? { text: 'Done.' };
    const serial = api.calls.push(call);
    const bill: Bill = {
      model: call.body.model ?? /models\/([^:]+)/.exec(path)?.[1],
      input: reply.input ?? 10_000 + serial * 1013,
      cached: serial === 1 ? 0 : 4000 + serial * 101,
      written: wire.billsWrites ? 900 + serial : 0,
      output: 300 + serial * 17,
      reasoning: wire.billsWrites ? 0 : 40 + serial,
      fast: call.body.service_tier === 'priority' || undefined,
      purpose: reply.purpose,
    };
    api.billed.push(bill);
    const answer = wire.answer(reply, bill, `${serial}`, call);
    if (!Array.isArray(answer)) {
      return response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(answer));
    }
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    for (const event of answer) {
      const name = event.type ? `event: ${event.type}\n` : '';
      response.write(`${name}data: ${typeof event === 'string' ? event : JSON.stringify(event)}\n\n`);
    }
    response.end();
  });
  await new Promise<void>((ready) => server.listen(0, '127.0.0.1', ready));
  api.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return api;
}

export type Api = Awaited<ReturnType<typeof startApi>>;
