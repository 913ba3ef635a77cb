import { shortHash } from '../../base/hash.ts';
import { countOf } from '../../base/json.ts';
import type { ResultStep, Thread } from '../../logs/thread.ts';
import { toolTarget } from '../../logs/tool-target.ts';
import { contextTokens } from '../../pricing/usage.ts';
import { judgeRead, type ReadText, repeatNotice } from '../read-cache/index.ts';

/** A Read that the read cache would have answered. */
export interface Repeat {
  /** The Read that delivered the text. */
  firstId: string;
  noticeChars: number;
}

interface Delivered extends ReadText {
  callId: string;
  at: number;
  size: number;
  withheld: boolean;
}

function readText({ text, call }: ResultStep): ReadText {
  const startLine = countOf(call?.input.offset) || 1;
  return { startLine, lines: text.split('\n').length, chars: text.length, digest: shortHash(text) };
}

/** The repeats in a conversation, by call id. */
export function repeatsOf(thread: Thread, windowOf: (model: string) => number): Map<string, Repeat> {
  const repeats = new Map<string, Repeat>();
  const files = new Map<string, Map<number, Delivered>>();
  let size = 0;
  let model = '';
  for (const step of thread.steps) {
    if (step.kind === 'compaction') files.clear();
    if (step.kind === 'response') [size, model] = [contextTokens(step.request), step.request.model];
    if (step.kind !== 'result' || !step.call || step.isError) continue;
    const { action, path } = toolTarget(step.call.name, step.call.input, thread.project);
    if (path && action === 'edit') files.delete(path);
    if (!path || step.call.name !== 'Read' || step.images > 0) continue;

    const wanted = readText(step);
    const ranges = files.get(path) ?? new Map<number, Delivered>();
    files.set(path, ranges);
    const first = ranges.get(wanted.startLine);
    const held = first && { ...first, ageMs: step.at - first.at, tokensSince: size - first.size };
    if (first && judgeRead(wanted, held, windowOf(model)) === 'withhold') {
      first.withheld = true;
      repeats.set(step.callId, { firstId: first.callId, noticeChars: repeatNotice(wanted).length });
    } else {
      const withheld = first?.withheld === true && first.digest === wanted.digest;
      ranges.set(wanted.startLine, { ...wanted, callId: step.callId, at: step.at, size, withheld });
    }
  }
  return repeats;
}
