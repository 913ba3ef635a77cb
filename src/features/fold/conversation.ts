import type { Row, SentMessage } from '../../module/messages.ts';

/** One agent's context, in both forms. */
export interface Conversation {
  rows: Row[];
  sent: SentMessage[];
}

/** How a message that a fold left behind begins. */
export const FOLD_LINES = /^\[(?:cco\] Older tool calls |folded \d+\.txt\] )/;

export function isBlank(row: Row): boolean {
  return row.text === '' && row.toolUses.length === 0 && !row.toolResults?.length;
}
