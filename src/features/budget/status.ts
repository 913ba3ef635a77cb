import { groupBy, sumBy } from '../../base/collections.ts';
import { sessionLogs } from '../../logs/claude/discover.ts';
import { readLiveState } from '../../logs/claude/live-state.ts';
import { readRequests } from '../../logs/claude/read-requests.ts';
import { readThreads } from '../../logs/claude/read-threads.ts';
import { type ContextLimit, contextLimit } from '../../pricing/context-limit.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import { type Totals, totalsOf } from '../../pricing/totals.ts';
import type { Config } from '../../store/config.ts';
import { callLabel, callTokens, chooseItems, lineTokens, turnsOf } from '../fold/index.ts';
import { LIST_FROM } from './level.ts';

export interface Leaving {
  /** Estimates, net of the lines that a fold leaves. The total includes old thinking. */
  freedTokens: number;
  largest: { label: string; tokens: number }[];
}

const LARGEST = 5;

/** With its subagents. */
export function sessionTotals(transcriptPath: string, pricer: Pricer): Totals {
  return totalsOf(readRequests(sessionLogs(transcriptPath)), pricer);
}

/** What a fold would take out of the main conversation as it stands. */
export function couldLeave(transcriptPath: string, keepTokens: number): Leaving {
  const thread = readThreads(transcriptPath).find(({ agentId }) => agentId === undefined);
  const start = (thread?.steps.findLastIndex(({ kind }) => kind === 'compaction') ?? -1) + 1;
  const turns = thread ? turnsOf({ ...thread, steps: thread.steps.slice(start) }) : [];
  const model = turns.at(-1)?.request.model;
  const items = chooseItems(
    turns.flatMap(({ calls }) => calls),
    keepTokens,
    model,
  );
  const sized = [...groupBy(items, callLabel)].map(([label, calls]) => ({
    label,
    tokens: Math.round(
      sumBy(calls, (call) => Math.max(0, callTokens(call, model) * call.scale - lineTokens(call, model))),
    ),
  }));
  const largest = sized.filter(({ tokens }) => tokens > 0).sort((a, b) => b.tokens - a.tokens);
  const thinking = largest.length > 0 ? sumBy(turns, ({ thinkingTokens }) => thinkingTokens) : 0;
  return {
    freedTokens: sumBy(largest, ({ tokens }) => tokens) + thinking,
    largest: largest.slice(0, LARGEST),
  };
}

export interface BudgetStatus {
  limit: ContextLimit;
  limitUsd: number | null;
  /** The model whose window stands in for that of the one in use. */
  pinnedModel: string | null;
  auto: boolean;
  warnings: boolean;
  /** Null where there is no session to measure. */
  session:
    | (Pick<Totals, 'costUsd' | 'unpricedModels'> & {
        model?: string;
        contextTokens?: number;
        leaving?: Leaving;
      })
    | null;
}

export function budgetStatus(
  log: string | undefined,
  config: Config,
  pricer: Pricer,
  windowTokens?: number,
): BudgetStatus {
  const { model, contextTokens } = log ? readLiveState(log) : {};
  const limit = contextLimit(config, pricer, { model, contextTokens, windowTokens });
  const settings = {
    limit,
    limitUsd: config['budget.usd'] || null,
    pinnedModel: config['budget.model'] || null,
    auto: config['budget.auto'],
    warnings: config['budget.warnings'],
  };
  if (!log || !model) return { ...settings, session: null };
  const { costUsd, unpricedModels } = sessionTotals(log, pricer);
  const isTight = (contextTokens ?? 0) * 100 >= limit.tokens * LIST_FROM;
  const leaving = isTight ? couldLeave(log, config['fold.keepTokens']) : undefined;
  return { ...settings, session: { model, contextTokens, costUsd, unpricedModels, leaving } };
}
