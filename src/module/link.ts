import type { Engine } from './engine.ts';
import { type Answer, encodeLine, type Method, type Request } from './protocol.ts';

/** A running worker. It answers in the order asked. */
export interface Link {
  token: unknown;
  clientPid?: string;
  queue: Promise<unknown>;
}

/** Under the client's limit for one write to a child. */
const PIECE_CHARS = 2_000_000;
const SHOWN_ERROR_CHARS = 300;

const workerCommand = (root: string): string[] => ['node', `${root}/dist/worker.cjs`];

export async function openLink($: Engine): Promise<Link> {
  const env = await $.process.hookEnv();
  const { token } = await $.process.open({ argv: workerCommand($.plugin.root), env });
  return { token, clientPid: env.CLAUDE_PID, queue: Promise.resolve() };
}

export async function closeLink($: Engine, { token }: Link): Promise<void> {
  try {
    await $.process.close({ token });
  } catch {
    // It has ended by itself.
  }
}

async function exchange($: Engine, link: Link, line: string, patienceMs: number): Promise<string> {
  const { token } = link;
  // Closing ends the read below, so a worker that hangs counts as one that died.
  const timer = $.clock.after(patienceMs, () => closeLink($, link));
  try {
    for (let start = 0; start < line.length; start += PIECE_CHARS) {
      await $.process.send({ token, text: line.slice(start, start + PIECE_CHARS) });
    }
    let [answer, errors] = ['', ''];
    while (!answer.endsWith('\n')) {
      const { stream, text = '', exit } = await $.process.read({ token });
      if (exit) throw new Error(`The worker ended. ${errors.slice(0, SHOWN_ERROR_CHARS)}`);
      if (stream === 'stdout') answer += text;
      else errors += text;
    }
    return answer;
  } finally {
    timer.cancel();
  }
}

/** Throws if the worker gives no answer. The link is of no use after that. */
export async function askOver<M extends Method>(
  $: Engine,
  link: Link,
  call: { method: M; request: Request<M> },
  patienceMs: number,
): Promise<Answer<M>> {
  const answer = link.queue.then(() => exchange($, link, encodeLine(call), patienceMs));
  link.queue = answer;
  return JSON.parse(await answer);
}

/** A worker for one request, which every client can start. Throws if it gives no answer. */
export async function askOnce<M extends Method>(
  $: Engine,
  call: { method: M; request: Request<M> },
  timeoutMs: number,
): Promise<Answer<M>> {
  const { stdout } = await $.process.run(workerCommand($.plugin.root), {
    stdin: encodeLine(call),
    timeoutMs,
  });
  return JSON.parse(stdout);
}
