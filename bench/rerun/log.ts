import { countOf, type JsonObject, objectOf, objectsOf, parseObject, stringOf } from '../../src/base/json.ts';
import type { Lifetime } from './method.ts';

export interface LoggedCall {
  name: string;
  input: JsonObject;
  result: string;
  failed: boolean;
  /** The text that a Skill call loaded. */
  skill?: string;
  /** The tools that a ToolSearch call loaded. */
  loaded: string[];
}

/** One response of the logged model. */
export interface LoggedResponse {
  at: number;
  /** What came in since the response before, other than tool results. */
  prompts: string[];
  text: string;
  calls: LoggedCall[];
  outputTokens: number;
}

export interface Log {
  cwd: string;
  /** The cache lifetime that most of its writes had. */
  lifetime: Lifetime;
  responses: LoggedResponse[];
}

function textIn(content: unknown): string {
  if (typeof content === 'string') return content;
  return objectsOf(content)
    .flatMap((block) => stringOf(block.text) ?? [])
    .join('\n');
}

class LogReader {
  cwd = '';
  /** Tokens written for an hour, less those written for five minutes. */
  hourLead = 0;
  readonly responses = new Map<unknown, LoggedResponse>();
  private readonly calls = new Map<unknown, LoggedCall>();
  private prompts: string[] = [];
  private clock = 0;

  add(row: JsonObject): void {
    if (row.isSidechain || row.isCompactSummary) return;
    this.cwd ||= stringOf(row.cwd) ?? '';
    const attachment = objectOf(row.attachment);
    if (row.type === 'assistant') this.addAssistant(row, objectOf(row.message));
    else if (row.type === 'user') this.addUser(row, objectOf(row.message).content);
    else if (attachment.type === 'queued_command') this.addPrompt(textIn(attachment.prompt));
  }

  private addPrompt(text: string): void {
    if (text.trim()) this.prompts.push(text);
  }

  private addUser(row: JsonObject, content: unknown): void {
    const source = this.calls.get(row.sourceToolUseID);
    if (source?.name === 'Skill') source.skill = textIn(content);
    else this.addPrompt(textIn(content));
    for (const block of objectsOf(content)) {
      const call = this.calls.get(block.tool_use_id);
      if (!call) continue;
      call.result = textIn(block.content);
      call.failed = block.is_error === true;
      call.loaded = objectsOf(block.content).flatMap((part) => stringOf(part.tool_name) ?? []);
    }
  }

  private addAssistant(row: JsonObject, message: JsonObject): void {
    if (message.model === '<synthetic>') return;
    const usage = objectOf(message.usage);
    const response = this.responses.get(message.id) ?? this.begin(row, usage);
    this.responses.set(message.id, response);
    response.outputTokens = Math.max(response.outputTokens, countOf(usage.output_tokens));
    response.text = [response.text, textIn(message.content)].join('\n').trim();
    for (const { type, id, name, input } of objectsOf(message.content)) {
      if (type !== 'tool_use' || this.calls.has(id)) continue;
      const call = { name: String(name), input: objectOf(input), result: '', failed: false, loaded: [] };
      this.calls.set(id, call);
      response.calls.push(call);
    }
  }

  private begin(row: JsonObject, usage: JsonObject): LoggedResponse {
    const written = objectOf(usage.cache_creation);
    this.hourLead += countOf(written.ephemeral_1h_input_tokens) - countOf(written.ephemeral_5m_input_tokens);
    this.clock = Math.max(this.clock, Date.parse(String(row.timestamp)) || 0);
    return { at: this.clock, prompts: this.prompts.splice(0), text: '', calls: [], outputTokens: 0 };
  }
}

/** The main conversation of a Claude Code log, in the order of the file. */
export function readLog(text: string): Log {
  const reader = new LogReader();
  for (const line of text.split('\n')) reader.add(parseObject(line) ?? {});
  const lifetime = reader.hourLead > 0 ? '1h' : '5m';
  return { cwd: reader.cwd, lifetime, responses: [...reader.responses.values()] };
}
