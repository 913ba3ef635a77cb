import { stringOf } from '../base/json.ts';
import { commandName } from '../ledger/command-name.ts';
import type { Thread, ToolCall } from '../logs/thread.ts';
import { toolTarget } from '../logs/tool-target.ts';
import type { Item, ItemKind } from './items.ts';
import { judgeReads } from './waste.ts';

/** Tokens and costs are estimates: shares of measured totals. */
export interface FileUse {
  path: string;
  reads: number;
  edits: number;
  repeats: number;
  /** Edited, or what was read showed up later. */
  used: boolean;
  tokens: number;
  costUsd: number;
  unusedUsd: number;
  repeatUsd: number;
}

export interface CallUse {
  name: string;
  calls: number;
  tokens: number;
  costUsd: number;
}

/** `unread` is the cost of requests whose conversation is not there to read. */
export type Part = ItemKind | 'unread';

export interface Tally {
  parts: Record<Part, number>;
  files: Map<string, FileUse>;
  tools: Map<string, CallUse>;
  commands: Map<string, CallUse>;
  mcpServers: Map<string, CallUse>;
  searches: { total: number; found: number };
}

const SEARCH_COMMAND = /^(?:grep|rg|ag|find|fd|git grep)$/;
const NOTHING_FOUND = /^\s*(?:$|No (?:files|matches) found|\(Bash completed with no output\))/;

export function emptyTally(): Tally {
  const parts = { prefix: 0, words: 0, thinking: 0, input: 0, result: 0, attachment: 0, other: 0, unread: 0 };
  return {
    parts,
    files: new Map(),
    tools: new Map(),
    commands: new Map(),
    mcpServers: new Map(),
    searches: { total: 0, found: 0 },
  };
}

const commandOf = ({ name, input }: ToolCall): string | undefined =>
  name === 'Bash' || name === 'PowerShell' ? commandName(stringOf(input.command) ?? '') : undefined;

function addCall(uses: Map<string, CallUse>, name: string | undefined, item: Item): void {
  if (name === undefined) return;
  const use = uses.get(name) ?? { name, calls: 0, tokens: 0, costUsd: 0 };
  uses.set(name, use);
  if (item.counted && item.kind === 'input') use.calls++;
  if (item.counted) use.tokens += Math.round(item.tokens);
  use.costUsd += item.costUsd;
}

function fileOf({ files }: Tally, path: string): FileUse {
  const file = files.get(path) ?? {
    path,
    reads: 0,
    edits: 0,
    repeats: 0,
    used: false,
    tokens: 0,
    costUsd: 0,
    unusedUsd: 0,
    repeatUsd: 0,
  };
  files.set(path, file);
  return file;
}

/** Adds one conversation's items to its session's tally. */
export function addThread(tally: Tally, thread: Thread, items: Item[]): void {
  const verdicts = judgeReads(thread);
  let cwd = thread.project;
  for (const item of items) {
    tally.parts[item.kind] += item.costUsd;
    const { call, counted, costUsd } = item;
    const step = thread.steps[item.step];
    if (step?.kind === 'response') cwd = step.request.project || cwd;
    if (!call || (!counted && costUsd === 0)) continue;
    const command = commandOf(call);
    addCall(tally.tools, call.name, item);
    addCall(tally.commands, command, item);
    addCall(tally.mcpServers, /^mcp__(.+?)__/.exec(call.name)?.[1], item);

    const { action, path } = toolTarget(call.name, call.input, cwd);
    const result = step?.kind === 'result' ? step : undefined;
    if (result && counted && (action === 'search' || SEARCH_COMMAND.test(command ?? ''))) {
      tally.searches.total++;
      if (!result.isError && !NOTHING_FOUND.test(result.text)) tally.searches.found++;
    }
    if (!path) continue;
    const file = fileOf(tally, path);
    file.costUsd += costUsd;
    if (counted) file.tokens += Math.round(item.tokens);
    if (!result || result.isError) continue;
    const verdict = verdicts.get(item.step);
    if (counted) file[action === 'edit' ? 'edits' : 'reads']++;
    if (counted && verdict === 'repeat') file.repeats++;
    if (action === 'edit' || verdict === 'used') file.used = true;
    if (verdict === 'repeat') file.repeatUsd += costUsd;
    if (verdict === 'unused') file.unusedUsd += costUsd;
  }
}
