import { groupBy, sumBy } from '../../base/collections.ts';
import { sessionLogs } from '../../logs/claude/discover.ts';
import { readLiveState } from '../../logs/claude/live-state.ts';
import { readRequests } from '../../logs/claude/read-requests.ts';
import { readThreads } from '../../logs/claude/read-threads.ts';
import { type ContextLimit, contextLimit } from '../../pricing/context-limit.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import { type Totals, totalsOf } from '../../pricing/totals.ts';
import type { Config } from '../../store/config.ts';
import { callLabel, itemsLeaving } from '../fold/index.ts';
import { LIST_FROM } from './level.ts';

export interface Leaving {
  /** Estimates. The total includes old thinking. */
  freedTokens: number;
  largest: { label: string; tokens: number }[];
}

const LARGEST = 5;
/** A smaller call takes no more room than its line in the record. */
const MIN_LISTED_TOKENS = 50;

/** With its subagents. */
export function sessionTotals(transcriptPath: string, pricer: Pricer): Totals {
  return totalsOf(readRequests(sessionLogs(transcriptPath)), pricer);
}

/** What a fold would take out of the main conversation as it stands. */
export function couldLeave(transcriptPath: string, keepTokens: number): Leaving {
  const thread = readThreads(transcriptPath).find(({ agentId }) => agentId === undefined);
  const start = (thread?.steps.findLastIndex(({ kind }) => kind === 'compaction') ?? -1) + 1;
  const items = thread ? itemsLeaving({ ...thread, steps: thread.steps.slice(start) }, keepTokens) : [];
  const calls = groupBy(items, ({ call }) => call && callLabel(call));
  const largest = [...calls]
    .flatMap(([label, own]) =>
      label ? { label, tokens: Math.round(sumBy(own, ({ tokens }) => tokens)) } : [],
    )
    .filter(({ tokens }) => tokens >= MIN_LISTED_TOKENS)
    .sort((a, b) => b.tokens - a.tokens);
  const freed = sumBy(items, ({ kind, call, tokens }) => (call || kind === 'thinking' ? tokens : 0));
  return { freedTokens: largest.length > 0 ? Math.round(freed) : 0, largest: largest.slice(0, LARGEST) };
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
