import { OWN_LISTING_CHARS } from '../../context/sizes.ts';
import type { ResultStep, Thread } from '../../logs/thread.ts';
import { toolTarget } from '../../logs/tool-target.ts';
import { estimateTokens } from '../../pricing/tokens.ts';
import type { Config } from '../../store/config.ts';
import { companionsNote, LARGE_READ_TOKENS, largeReadNote, thirdReadNote } from '../shield/index.ts';
import { addTokens, type Layer, withRequests } from './layer.ts';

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

/** cco's lines in the client's listings, and its notes to the model. */
export function ownText(thread: Thread, config: Config): Layer {
  const isMain = thread.agentId === undefined;
  const model = thread.steps.find((step) => step.kind === 'response')?.request.model;
  const listing = isMain ? OWN_LISTING_CHARS.main : OWN_LISTING_CHARS.subagent;
  const layer: Layer = { prefixTokens: estimateTokens(listing, model), changes: new Map(), actsAt: [] };
  let allowance = config['notes.maxTokens'];
  const say = (index: number, chars: number): void => {
    const tokens = Math.min(allowance, estimateTokens(chars + FRAME_CHARS, model));
    allowance -= tokens;
    addTokens(layer, index, tokens);
  };
  if (isMain && config['coach.mode'] === 'inject') say(0, GUIDANCE_CHARS);
  const noteOn = shieldNotes(thread.project);
  for (const [step, index] of withRequests(thread)) {
    const note = step.kind === 'result' && config['shield.enabled'] && noteOn(step);
    if (note) say(index, note.length);
    if (step.kind === 'response') layer.actsAt.push(index);
  }
  return layer;
}
