export const CALL_GROUPINGS = ['tool', 'command', 'mcp', 'file'] as const;
export type CallGrouping = (typeof CALL_GROUPINGS)[number];

export interface CallRow {
  key: string;
  calls: number;
  /** Estimated, as is this row's part of the cost. */
  tokens: number;
  costUsd: number;
  /** Marks the rows that make the others add up to the total. */
  remainder?: true;
}
