import { shortHash } from '../../base/hash.ts';
import { countOf } from '../../base/json.ts';
import type { ResultStep, Thread } from '../../logs/thread.ts';
import { toolTarget } from '../../logs/tool-target.ts';
import { contextLimit } from '../../pricing/context-limit.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import { estimateTokens } from '../../pricing/tokens.ts';
import { contextTokens } from '../../pricing/usage.ts';
import { judgeRead, type ReadText, repeatNotice } from '../read-cache/index.ts';
import { addTokens, type Layer, withRequests } from './layer.ts';

interface Delivered extends ReadText {
  at: number;
  size: number;
  withheld: boolean;
}

function readText({ text, call }: ResultStep): ReadText {
  const startLine = countOf(call?.input.offset) || 1;
  return { startLine, lines: text.split('\n').length, chars: text.length, digest: shortHash(text) };
}

/** The repeated Reads that the read cache would have answered. A cut makes it forget what was read. */
export function withholding(thread: Thread, pricer: Pricer, isCut: (index: number) => boolean): Layer {
  const layer: Layer = { changes: new Map(), actsAt: [] };
  const files = new Map<string, Map<number, Delivered>>();
  let size = 0;
  let model = '';
  for (const [step, index] of withRequests(thread)) {
    if (step.kind === 'compaction' || isCut(index)) files.clear();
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
    const window = contextLimit({ 'budget.tokens': 0, 'budget.model': '' }, pricer, { model });
    if (first && judgeRead(wanted, held, window.tokens) === 'withhold') {
      first.withheld = true;
      layer.actsAt.push(index);
      addTokens(layer, index, -estimateTokens(wanted.chars - repeatNotice(wanted).length, model));
    } else {
      const withheld = first?.withheld === true && first.digest === wanted.digest;
      ranges.set(wanted.startLine, { ...wanted, at: step.at, size, withheld });
    }
  }
  return layer;
}
