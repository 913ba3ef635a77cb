import { appendFileSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';

export interface Reply {
  id?: string;
  model?: string;
  input?: number;
  output?: number;
  cacheRead?: number;
  cacheWrite?: number;
  text?: string;
  calls?: { id: string; name: string; input: object }[];
  /** Laid over the message's `usage`, and over the line. */
  usage?: object;
  line?: object;
}

let serial = 0;

/** Writes a Claude Code log line by line, under the scratch home unless given a file. */
export class ClaudeLog {
  readonly sessionId: string;
  readonly cwd: string;
  readonly file: string;
  at: number;

  constructor({
    sessionId = `s${++serial}`,
    cwd = '/work/app',
    at = Date.now() - 3_600_000,
    file = '',
  } = {}) {
    this.sessionId = sessionId;
    this.cwd = cwd;
    this.at = at;
    this.file =
      file || join(homedir(), '.claude/projects', cwd.replace(/[^a-z0-9]/gi, '-'), `${sessionId}.jsonl`);
    mkdirSync(dirname(this.file), { recursive: true });
  }

  wait(ms: number) {
    this.at += ms;
    return this;
  }

  line(fields: object) {
    const timestamp = new Date(this.at).toISOString();
    const entry = { uuid: `u${++serial}`, sessionId: this.sessionId, cwd: this.cwd, timestamp, ...fields };
    appendFileSync(this.file, `${JSON.stringify(entry)}\n`);
    return this.wait(1000);
  }

  prompt(text: string, fields: object = {}) {
    return this.line({ type: 'user', message: { role: 'user', content: text }, ...fields });
  }

  reply({ id = `msg_${++serial}`, model = 'claude-sonnet-4-6', text, calls = [], ...rest }: Reply = {}) {
    const content = [
      ...(text ? [{ type: 'text', text }] : []),
      ...calls.map((c) => ({ type: 'tool_use', ...c })),
    ];
    const usage = {
      input_tokens: rest.input ?? 0,
      output_tokens: rest.output ?? 0,
      cache_read_input_tokens: rest.cacheRead ?? 0,
      cache_creation_input_tokens: rest.cacheWrite ?? 0,
      ...rest.usage,
    };
    const message = { id, model, role: 'assistant', content, usage };
    return this.line({ type: 'assistant', requestId: `req_${id}`, message, ...rest.line });
  }

  result(callId: string, content: string, isError = false) {
    const block = { type: 'tool_result', tool_use_id: callId, content, is_error: isError };
    return this.line({ type: 'user', message: { role: 'user', content: [block] } });
  }

  /** A response that calls one tool, and the tool's result. */
  tool(name: string, input: object, content: string, reply: Reply = {}) {
    const id = `toolu_${++serial}`;
    return this.reply({ ...reply, calls: [{ id, name, input }] }).result(id, content);
  }

  compaction(preTokens: number, postTokens?: number) {
    const compactMetadata = { trigger: 'auto', preTokens, postTokens };
    return this.line({ type: 'system', subtype: 'compact_boundary', compactMetadata });
  }
}
