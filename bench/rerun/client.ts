import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { type JsonObject, parseObject } from '../../src/base/json.ts';
import { Client } from '../../test/kit/client.ts';
import { MODULE } from '../../test/kit/targets.ts';
import { type Lifetime, MODEL } from './method.ts';
import { ALLOWED_TOOLS } from './stage.ts';

export interface Launch {
  url: string;
  home: string;
  project: string;
  sessionId: string;
  lifetime: Lifetime;
  plugin?: string;
  env?: Record<string, string>;
}

const SILENCE_LIMIT_MS = 300_000;
/**
 * The client quotes a file back after an Edit of text that it has not shown, which staging brings about. It does not
 * when Read has a hook, as with cco. So every arm gets such a hook, or cco would be credited with the difference.
 */
const SETTINGS = {
  hooks: { PreToolUse: [{ matcher: 'Read', hooks: [{ type: 'command', command: 'exit 0' }] }] },
};

/** The current client from npm, as it would run against the first-party API with a 1M window. */
export class RunningClient {
  errors = '';
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly closed: Promise<unknown>;

  constructor({ url, home, project, sessionId, lifetime, plugin, env }: Launch) {
    const [binary = '', ...args] = [
      ...MODULE.command,
      ...['-p', '--verbose', '--input-format', 'stream-json', '--output-format', 'stream-json'],
      ...['--model', `${MODEL}[1m]`, '--session-id', sessionId],
      ...['--permission-mode', 'default', '--allowedTools', ALLOWED_TOOLS],
      ...['--settings', JSON.stringify(SETTINGS)],
      ...(plugin ? ['--plugin-dir', plugin] : []),
    ];
    const variables = {
      ENABLE_TOOL_SEARCH: 'true',
      ...(lifetime === '1h' && { ENABLE_PROMPT_CACHING_1H: '1' }),
      ...env,
    };
    const kit = new Client(MODULE, { cwd: project, home, plugin: false, env: variables });
    this.child = spawn(binary, args, { cwd: project, env: kit.environment(url) });
    this.closed = once(this.child, 'close');
    this.child.stderr.on('data', (chunk) => (this.errors += chunk));
    this.child.stdin.on('error', (error) => (this.errors += error));
  }

  say(content: string): void {
    this.child.stdin.write(`${JSON.stringify({ type: 'user', message: { role: 'user', content } })}\n`);
  }

  /** The lines that begin and end a turn. The rest repeat the conversation, and are not worth parsing. */
  async *events(): AsyncGenerator<JsonObject> {
    const watchdog = setTimeout(() => this.kill('It fell silent.'), SILENCE_LIMIT_MS);
    try {
      for await (const line of createInterface({ input: this.child.stdout })) {
        watchdog.refresh();
        if (line.includes('"type":"result"') || line.includes('"subtype":"init"'))
          yield parseObject(line) ?? {};
      }
    } finally {
      clearTimeout(watchdog);
    }
  }

  kill(reason: string): void {
    this.errors += reason;
    this.child.kill('SIGKILL');
  }

  async end(): Promise<void> {
    const watchdog = setTimeout(() => this.child.kill('SIGKILL'), SILENCE_LIMIT_MS);
    this.child.stdin.end();
    this.child.stdout.resume();
    await this.closed;
    clearTimeout(watchdog);
  }
}
