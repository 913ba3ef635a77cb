import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dispatch } from '../../src/client/dispatch.ts';
import { ClaudeLog } from './claude-log.ts';
import { cleanEnv } from './cli.ts';
import { PLUGIN_DIR } from './plugin.ts';
import { scratch } from './scratch.ts';

const HOOK_BIN = join(PLUGIN_DIR, 'dist', 'hook.cjs');

/** Runs the bundled command hook once. `output` is what it printed, parsed. */
export function runHook(payload: object | string | Uint8Array, env: Record<string, string> = {}) {
  const input =
    typeof payload === 'string' || payload instanceof Uint8Array ? payload : JSON.stringify(payload);
  const options = { input, env: cleanEnv(env), encoding: 'utf8', timeout: 30_000 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [HOOK_BIN], options);
  return { status, stderr, output: stdout ? JSON.parse(stdout) : undefined };
}

/** Starts the hook without waiting, and gives what it printed. */
export async function startHook(payload: object) {
  const child = spawn(process.execPath, [HOOK_BIN], { env: cleanEnv() });
  child.stdin.end(JSON.stringify(payload));
  return (await child.stdout.toArray()).join('');
}

export const numberedLines = (count: number, word = 'line') =>
  Array.from(
    { length: count },
    (_, index) => `${word} ${index + 1} of a file that is worth withholding\n`,
  ).join('');

interface ReadOptions {
  input?: { offset?: number; limit?: number; pages?: string };
  agentId?: string;
  /** The client cuts the result after this many lines. */
  cutAt?: number;
  /** What the model gets, where that is not the file's text. */
  shown?: string;
}

let calls = 0;

/** Plays the client's part in one session: sends the hooks' input, and writes the log. */
export class HookedSession {
  readonly cwd: string;
  readonly log: ClaudeLog;

  constructor(files: Parameters<typeof scratch>[0] = {}) {
    this.cwd = scratch(files);
    this.log = new ClaudeLog({ cwd: this.cwd });
  }

  payload(event: string, fields: object = {}) {
    const { sessionId, file } = this.log;
    return { session_id: sessionId, transcript_path: file, cwd: this.cwd, hook_event_name: event, ...fields };
  }

  send(event: string, fields: object = {}) {
    return dispatch(this.payload(event, fields), 'command');
  }

  /** The hooks' input for a Read: before it, and after it has succeeded. */
  readFields(name: string, { input = {}, agentId, cutAt }: ReadOptions = {}) {
    const file_path = join(this.cwd, name);
    const all = readFileSync(file_path, 'utf8')
      .replace(/^\ufeff/, '')
      .split(/\r?\n/);
    const startLine = input.offset ?? 1;
    const lines = all.slice(startLine - 1).slice(0, cutAt ?? input.limit);
    const file = { content: lines.join('\n'), startLine, numLines: lines.length, totalLines: all.length };
    const tool_input = { file_path, ...input };
    const before = { tool_name: 'Read', tool_input, tool_use_id: `toolu_read_${++calls}`, agent_id: agentId };
    const numbered = lines.map((line, index) => `${startLine + index}\t${line}`).join('\n');
    return { before, after: { ...before, tool_response: { type: 'text', file } }, numbered };
  }

  /** A whole Read. Gives `text` if it went through, or else why it was withheld. */
  async read(name: string, options: ReadOptions = {}) {
    const { before, after, numbered } = this.readFields(name, options);
    const { withhold } = await this.send('PreToolUse', before);
    if (withhold) return withhold.kind;
    await this.send('PostToolUse', after);
    if (!options.agentId) this.log.result(before.tool_use_id, options.shown ?? numbered);
    return 'text';
  }
}
