import { groupBy } from '../base/collections.ts';
import type { JsonObject } from '../base/json.ts';
import { detectFormat } from './detect.ts';
import { scanJsonLines } from './json-lines.ts';
import type { RequestRecord } from './record.ts';
import { orNothing } from './walk.ts';
import { plainLines } from './zstd.ts';

const MAX_PROMPT_CHARS = 300;

export interface Prompt {
  /** Tells apart two prompts with the same words. */
  offset: number;
  /** Its start, on one line. */
  text: string;
}

const startOf = (text: string): string => text.replace(/\s+/g, ' ').trim().slice(0, MAX_PROMPT_CHARS);

/** Reads a log's prompts, and gives a way to find the one that a request answers. */
function promptFinder(file: string, sessionId: string): (request: RequestRecord) => Prompt | undefined {
  const { promptIn, promptsOf } = detectFormat(file) ?? {};
  if (promptsOf) {
    const timed = promptsOf(file, sessionId)
      .sort((a, b) => a.at - b.at)
      .map(({ agentId, at, text }, offset) => ({ agentId, at, prompt: { offset, text: startOf(text) } }))
      .filter(({ prompt }) => prompt.text);
    return (request) =>
      timed.findLast(({ agentId, at }) => agentId === request.agentId && at <= request.at)?.prompt;
  }
  const prompts: Prompt[] = [];
  const visit = (entry: JsonObject, offset: number): void => {
    const text = startOf(promptIn?.(entry) ?? '');
    if (text) prompts.push({ offset, text });
  };
  if (promptIn) scanJsonLines(file, visit, { lines: plainLines(file) });
  return (request) => prompts.findLast(({ offset }) => offset < request.offset);
}

/** The prompt behind each request, read from its log now. A request whose log is gone has none. */
export function readPrompts(requests: RequestRecord[]): Map<RequestRecord, Prompt> {
  const found = new Map<RequestRecord, Prompt>();
  for (const own of groupBy(requests, ({ file, sessionId }) => `${file}:${sessionId}`).values()) {
    const [{ file, sessionId }] = own as [RequestRecord];
    const find = orNothing(() => promptFinder(file, sessionId));
    for (const request of own) {
      const prompt = find?.(request);
      if (prompt) found.set(request, prompt);
    }
  }
  return found;
}
