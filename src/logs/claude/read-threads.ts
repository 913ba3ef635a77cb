import { countOf, type JsonObject, objectOf, stringOf } from '../../base/json.ts';
import { mergeCopies } from '../dedupe.ts';
import { scanJsonLines } from '../json-lines.ts';
import type { RequestRecord } from '../record.ts';
import type { ResponseStep, Step, Thread, ToolCall } from '../thread.ts';
import { blocksOf, imageCount, promptOrigin, textOf } from './content.ts';
import { agentIdOf, parseRequest, sessionIdOf } from './request.ts';

interface Reading {
  responses: Map<string, ResponseStep>;
  calls: Map<string, ToolCall>;
}

const joined = (a: string, b: string): string => (a && b ? `${a}\n${b}` : a || b);

/** A response's first line makes its step; later lines add their blocks to it. */
function responseSteps(request: RequestRecord, blocks: JsonObject[], { responses, calls }: Reading): Step[] {
  const known = responses.get(request.id);
  const step = known ?? { kind: 'response', at: request.at, request, text: '', thinking: '', calls: [] };
  responses.set(request.id, step);
  step.request = mergeCopies(step.request, request);
  step.text = joined(step.text, textOf(blocks));
  step.thinking = joined(step.thinking, textOf(blocks, 'thinking'));
  for (const block of blocks) {
    const id = stringOf(block.id);
    if (block.type !== 'tool_use' || !id || calls.has(id)) continue;
    const call = { id, name: stringOf(block.name) ?? 'unknown', input: objectOf(block.input) };
    calls.set(id, call);
    step.calls.push(call);
  }
  return known ? [] : [step];
}

function userSteps(entry: JsonObject, blocks: JsonObject[], at: number, { calls }: Reading): Step[] {
  const steps = blocks
    .filter(({ type }) => type === 'tool_result')
    .map((block): Step => {
      const callId = stringOf(block.tool_use_id) ?? '';
      const content = blocksOf(block.content);
      const shown = { text: textOf(content), images: imageCount(content) };
      return {
        kind: 'result',
        at,
        callId,
        call: calls.get(callId),
        ...shown,
        isError: block.is_error === true,
      };
    });
  const text = textOf(blocks);
  const images = imageCount(blocks);
  if (text || images) steps.push({ kind: 'prompt', at, text, images, origin: promptOrigin(entry, text) });
  return steps;
}

function stepsOf(entry: JsonObject, file: string, offset: number, reading: Reading): Step[] {
  const at = Date.parse(stringOf(entry.timestamp) ?? '') || 0;
  const blocks = blocksOf(objectOf(entry.message).content);
  if (entry.type === 'assistant') {
    const request = parseRequest(entry, file, offset);
    return request ? responseSteps(request, blocks, reading) : [];
  }
  if (entry.type === 'user') return userSteps(entry, blocks, at, reading);
  if (entry.type === 'attachment') {
    const data = objectOf(entry.attachment);
    return [{ kind: 'attachment', at, type: stringOf(data.type) ?? 'unknown', data }];
  }
  if (entry.subtype !== 'compact_boundary') return [];
  const meta = objectOf(entry.compactMetadata);
  const sizes = { preTokens: countOf(meta.preTokens), postTokens: countOf(meta.postTokens) || undefined };
  return [{ kind: 'compaction', at, trigger: stringOf(meta.trigger) ?? 'unknown', ...sizes }];
}

/**
 * The conversations in one log: usually one, but old logs hold side chains too. History copied from another
 * log is included, so a caller that sums over logs counts only the requests that belong to this `file`.
 */
export function readThreads(file: string): Thread[] {
  const threads = new Map<string | undefined, Thread>();
  const reading: Reading = { responses: new Map(), calls: new Map() };
  const seenLines = new Set<string>();
  scanJsonLines(file, (entry, offset) => {
    const uuid = stringOf(entry.uuid);
    if (uuid && seenLines.has(uuid)) return;
    if (uuid) seenLines.add(uuid);
    const steps = stepsOf(entry, file, offset, reading);
    if (steps.length === 0) return;
    const agentId = agentIdOf(entry, file);
    const thread = threads.get(agentId) ?? { file, sessionId: '', agentId, project: '', steps: [] };
    threads.set(agentId, thread);
    // Copied history comes first and may carry its old id, so the last line names the session.
    thread.sessionId = sessionIdOf(entry, file);
    thread.project ||= stringOf(entry.cwd) ?? '';
    thread.steps.push(...steps);
  });
  return [...threads.values()];
}
