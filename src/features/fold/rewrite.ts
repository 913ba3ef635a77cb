import type { Row } from '../../module/messages.ts';
import { type Conversation, isBlank } from './conversation.ts';
import { notificationId, thinkingBlocks } from './survey.ts';

/** What stands for a call that leaves. */
export interface Stub {
  line: string;
  /** Calls of one response share it. */
  turn: number;
}

/** What is left of a row, if anything. A row that changes loses its handle, which would bring it back whole. */
function remainder(row: Row, leaves: (id: string) => boolean, mayHideThinking: boolean): Row | undefined {
  const toolUses = row.toolUses.filter((use) => !leaves(use.tool_use_id));
  const toolResults = row.toolResults?.filter((result) => !leaves(result.tool_use_id));
  const rest = { role: row.role, text: row.text, toolUses, toolResults };
  const changed = toolUses.length < row.toolUses.length || toolResults?.length !== row.toolResults?.length;
  // A blank row of the user's is an image.
  if (row.role === 'user' && !changed) return row;
  if (isBlank(rest)) return undefined;
  return changed || mayHideThinking ? rest : row;
}

/**
 * The conversation with each call of `stubs` replaced by its line, and with no thinking, which is bound to
 * the text before it. `note` explains the lines, once.
 */
export function rewrite({ rows, sent }: Conversation, stubs: Map<string, Stub>, note: string): Row[] {
  const blankRows = rows.filter((row) => row.role === 'assistant' && isBlank(row)).length;
  const mayHideThinking = thinkingBlocks(sent).length > blankRows;
  const turnOf = new Map(sent.flatMap(({ content }, turn) => content.map(({ id }) => [id, turn] as const)));
  const folded: Row[] = [];
  const unanswered = new Set<string>();
  let waiting: Stub[] = [];
  let explained = rows.some(({ text }) => text.startsWith(note));

  function writeLines(): void {
    if (waiting.length === 0) return;
    const lines = [...(explained ? [] : [note]), ...waiting.map(({ line }) => line)];
    folded.push({ role: 'user', text: lines.join('\n'), toolUses: [] });
    [waiting, explained] = [[], true];
  }

  function keep(row: Row): void {
    // Nothing may come between the calls of one response, or between a call and its result.
    const sameResponse = row.toolUses.some((use) => turnOf.get(use.tool_use_id) === waiting.at(-1)?.turn);
    if (unanswered.size === 0 && !sameResponse) writeLines();
    for (const use of row.toolUses) unanswered.add(use.tool_use_id);
    for (const result of row.toolResults ?? []) unanswered.delete(result.tool_use_id);
    folded.push(row);
  }

  for (const [index, row] of rows.entries()) {
    const rest = !stubs.has(notificationId(index)) && remainder(row, (id) => stubs.has(id), mayHideThinking);
    if (rest) keep(rest);
    const ids = [notificationId(index), ...(row.toolResults ?? []).map((result) => result.tool_use_id)];
    waiting.push(...ids.flatMap((id) => stubs.get(id) ?? []));
  }
  writeLines();
  return folded;
}
