import { sumBy } from '../../base/collections.ts';
import type { ResultStep, Thread } from '../../logs/thread.ts';
import { toolTarget } from '../../logs/tool-target.ts';
import { estimateTokens } from '../../pricing/tokens.ts';
import type { Config } from '../../store/config.ts';
import { companionsNote, LARGE_READ_TOKENS, largeReadNote, thirdReadNote } from '../shield/index.ts';
import type { Conversation } from './conversation.ts';
import { resized } from './reprice.ts';

/** What the plugin's skill and agent listings add to a request. A test holds the real client to these. */
export const LISTING_CHARS = { main: 200, subagent: 120 };
/** The coach says no more than this, once. */
const GUIDANCE_CHARS = 140;
/** What the client puts around a hook's text. */
const FRAME_CHARS = 80;

/** The shield's note on each result of a conversation, taken in order. */
function shieldNotes(project: string): (result: ResultStep) => string | undefined {
  const reads = new Map<string, string[]>();
  const said = new Set<string>();
  const once = (key: string): boolean => !said.has(key) && !!said.add(key);
  return ({ call, text, isError }) => {
    if (!call || isError) return undefined;
    const { action, path } = toolTarget(call.name, call.input, project);
    if (!path) return undefined;
    const name = path.slice(path.startsWith(project) ? project.length : 0);
    if (action === 'edit') {
      reads.delete(path);
      // This note depends on other sessions, so one is assumed.
      return once('companions') ? companionsNote(name, [name]) : undefined;
    }
    const { offset, limit, pages, command } = call.input;
    const range = JSON.stringify([offset, limit, pages, command]);
    const ranges = [...(reads.get(path) ?? []), range];
    reads.set(path, ranges);
    if (ranges.filter((other) => other === range).length === 3 && once(path)) return thirdReadNote(name);
    const tokens = offset || limit || pages || command ? 0 : estimateTokens(text.length);
    return tokens >= LARGE_READ_TOKENS && once('large') ? largeReadNote(tokens) : undefined;
  };
}

/** The tokens of cco's own text in each request. */
function carriedTokens({ steps, agentId, project }: Thread, config: Config): number[] {
  const isMain = agentId === undefined;
  const noteOn = shieldNotes(project);
  const notes = isMain && config['coach.mode'] === 'inject' ? [GUIDANCE_CHARS] : [];
  return steps.flatMap((step) => {
    const note = step.kind === 'result' && config['shield.enabled'] && noteOn(step);
    if (note) notes.push(note.length);
    if (step.kind !== 'response') return [];
    const { model } = step.request;
    const noted = sumBy(notes, (chars) => estimateTokens(chars + FRAME_CHARS, model));
    const listed = estimateTokens(isMain ? LISTING_CHARS.main : LISTING_CHARS.subagent, model);
    return listed + Math.min(noted, config['notes.maxTokens']);
  });
}

/** What the listings and notes cost, each written once and carried to the end of the conversation. */
export function ownTextUsd(thread: Thread, { turns, cost }: Conversation, config: Config): number {
  const carried = carriedTokens(thread, config);
  return sumBy(turns.entries(), ([index, turn]) => {
    const { request } = turn;
    const wasCached = request.cacheReadTokens > request.cacheWriteTokens;
    const read = request.cacheReadTokens + (wasCached ? (carried[index - 1] ?? 0) : 0);
    return cost(turn, resized(turn, carried[index] ?? 0, read)) - cost(turn, request);
  });
}
