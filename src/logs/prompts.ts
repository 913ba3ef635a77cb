import { groupBy } from '../base/collections.ts';
import { detectFormat } from './detect.ts';
import { scanJsonLines } from './json-lines.ts';
import type { RequestRecord } from './record.ts';
import { orNothing } from './walk.ts';

const MAX_PROMPT_CHARS = 300;

export interface Prompt {
  /** Tells apart two prompts with the same words. */
  offset: number;
  /** Its start, on one line. */
  text: string;
}

function promptsIn(file: string): Prompt[] {
  const promptIn = detectFormat(file)?.promptIn;
  const prompts: Prompt[] = [];
  if (!promptIn) return prompts;
  scanJsonLines(file, (entry, offset) => {
    const text = promptIn(entry)?.replace(/\s+/g, ' ').trim();
    if (text) prompts.push({ offset, text: text.slice(0, MAX_PROMPT_CHARS) });
  });
  return prompts;
}

/** The prompt behind each request, read from its log now. A request whose log is gone has none. */
export function readPrompts(requests: RequestRecord[]): Map<RequestRecord, Prompt> {
  const found = new Map<RequestRecord, Prompt>();
  for (const [file, own] of groupBy(requests, (request) => request.file)) {
    const prompts = orNothing(() => promptsIn(file)) ?? [];
    for (const request of own) {
      const prompt = prompts.findLast(({ offset }) => offset < request.offset);
      if (prompt) found.set(request, prompt);
    }
  }
  return found;
}
