import type { Thread, ToolCall } from '../../logs/thread.ts';
import { callLabel, foldableId } from '../fold/index.ts';

/** The ids of the calls that hold something a response drew on, oldest first. Any one of them will do. */
export type Need = string[];

/** Shorter lines are common enough for a model to write them unseen. */
const MIN_LINE_CHARS = 24;
/** What Read, `grep -n` and `git diff` put before a line. */
const LINE_PREFIX = /^(?:\s*\d+[\t→]|(?:\S{1,300}?[:-])?\d+[:-])?[\s+-]*/;
/** The client's instructions dictate it for every commit. */
const TRAILER = /^Co-Authored-By: /;
const EDIT_TOOLS = new Set(['Edit', 'MultiEdit', 'Write']);
/** Holds what no fold takes: what was said in words, and what the lines left behind repeat. */
const WORDS = '';

function linesIn(value: unknown, depth = 0): string[] {
  if (typeof value === 'string') {
    const lines = value.split('\n').map((line) => line.replace(LINE_PREFIX, '').trim());
    return lines.filter((line) => line.length >= MIN_LINE_CHARS && !TRAILER.test(line));
  }
  const isNested = typeof value === 'object' && value !== null && depth < 4;
  return isNested ? Object.values(value).flatMap((inner) => linesIn(inner, depth + 1)) : [];
}

const fileKey = ({ input }: ToolCall): string[] =>
  typeof input.file_path === 'string' ? [`\n${input.file_path}`] : [];

/** An edit needs the text that it replaces. Where that cannot be traced, it needs the file. */
function drawnOn(call: ToolCall, isHeld: (line: string) => boolean): string[] {
  // The caption of a command is made up on the spot.
  const lines = linesIn(call.name === 'Bash' ? call.input.command : call.input);
  const replaced = linesIn(call.input.old_string);
  const isTraced = replaced.length > 0 && replaced.every(isHeld);
  return EDIT_TOOLS.has(call.name) && !isTraced ? [...lines, ...fileKey(call)] : lines;
}

/**
 * For each response, what the log shows it needed: every line that it repeats from earlier tool traffic, and
 * the text of every file that it edits.
 */
export function needsOf(thread: Thread): Need[][] {
  const holders = new Map<string, Need>();
  const hold = (keys: string[], part: string): void => {
    for (const key of keys) {
      const known = holders.get(key) ?? [];
      // The newest holders are the last to leave, so older ones decide nothing.
      if (known[0] !== WORDS && known.at(-1) !== part) {
        holders.set(key, part === WORDS ? [WORDS] : [...known.slice(-7), part]);
      }
    }
  };
  const needs: Need[][] = [];
  for (const step of thread.steps) {
    // The logged model went on without what a summary took, so nothing later can have come from there.
    if (step.kind === 'compaction') holders.clear();
    if (step.kind === 'prompt' || step.kind === 'result') {
      const isRead = step.kind === 'result' && step.call?.name === 'Read' && !step.isError;
      const file = isRead && step.call ? fileKey(step.call) : [];
      hold([...linesIn(step.text), ...file], foldableId(step) ?? WORDS);
    }
    if (step.kind !== 'response') continue;
    const keys = step.calls.flatMap((call) => drawnOn(call, (line) => holders.has(line)));
    const drawn = [...linesIn(step.text), ...keys].map((key) => holders.get(key));
    needs.push(drawn.filter((need) => need !== undefined));
    hold(linesIn(step.text), WORDS);
    for (const call of step.calls) {
      const label = callLabel(call);
      for (const line of linesIn(call.input)) hold([line], label.includes(line) ? WORDS : call.id);
      if (call.name === 'Write') hold(fileKey(call), call.id);
    }
  }
  return needs;
}
