import { groupBy, sumBy } from '../base/collections.ts';
import { stringOf } from '../base/json.ts';
import { readThreads } from '../logs/claude/read-threads.ts';
import type { RequestRecord } from '../logs/record.ts';
import type { ToolCall } from '../logs/thread.ts';
import { toolTarget } from '../logs/tool-target.ts';
import { orNothing } from '../logs/walk.ts';
import type { Pricer } from '../pricing/pricer.ts';
import { callCosts } from './call-costs.ts';
import { commandName } from './command-name.ts';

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

const KEY_OF: Record<CallGrouping, (call: ToolCall, project: string) => string | undefined> = {
  tool: ({ name }) => name,
  command: ({ name, input }) =>
    name === 'Bash' || name === 'PowerShell' ? commandName(stringOf(input.command) ?? '') : undefined,
  mcp: ({ name }) => /^mcp__(.+?)__/.exec(name)?.[1],
  file: ({ name, input }, project) => toolTarget(name, input, project).path,
};

const OTHER_CALLS = '(other tool calls)';
const CONVERSATION = '(system prompt, prompts, replies)';
/** Other agents' requests, those of deleted logs, and a subagent's that only its parent logged. */
const UNREAD = '(no conversation to read)';

/** The cost of some requests by the tool calls that they made and carried, read from the logs now. */
export function callRows(
  requests: RequestRecord[],
  by: CallGrouping,
  pricer: Pricer,
  progress: (message: string) => void,
): CallRow[] {
  const rows = new Map<string, CallRow>();
  const unread = new Map(requests.map((request) => [request.id, request]));
  const costOf = (some: Iterable<RequestRecord>): number =>
    sumBy(some, (request) => pricer.cost(request) ?? 0);
  const files = [
    ...groupBy(
      requests.filter(({ agent }) => agent === 'claude-code'),
      ({ file }) => file,
    ).keys(),
  ];

  for (const [index, file] of files.entries()) {
    progress(`Reading conversation ${index + 1} of ${files.length}`);
    const claim = ({ id }: RequestRecord): boolean => unread.get(id)?.file === file && unread.delete(id);
    for (const thread of orNothing(() => readThreads(file)) ?? []) {
      for (const { call, counted, tokens, costUsd } of callCosts(thread, claim, pricer)) {
        if (!counted && costUsd === 0) continue;
        const key = KEY_OF[by](call, thread.project) ?? OTHER_CALLS;
        const row = rows.get(key) ?? { key, calls: 0, tokens: 0, costUsd: 0 };
        rows.set(key, row);
        row.calls += counted ? 1 : 0;
        row.tokens += counted ? Math.round(tokens) : 0;
        row.costUsd += costUsd;
      }
    }
  }

  const unreadUsd = costOf(unread.values());
  const conversationUsd = costOf(requests) - unreadUsd - sumBy(rows.values(), ({ costUsd }) => costUsd);
  const remainders = [
    ...[...rows.values()].filter(({ key }) => key === OTHER_CALLS),
    ...(unread.size < requests.length
      ? [{ key: CONVERSATION, calls: 0, tokens: 0, costUsd: conversationUsd }]
      : []),
    ...(unread.size > 0 ? [{ key: UNREAD, calls: 0, tokens: 0, costUsd: unreadUsd }] : []),
  ];
  rows.delete(OTHER_CALLS);
  return [
    ...[...rows.values()].sort((a, b) => b.costUsd - a.costUsd),
    ...remainders.map((row): CallRow => ({ ...row, remainder: true })),
  ];
}
