import { startTokens, type Turn } from '../../context/turns.ts';
import { type Change, clientSummarySize, summaryAt, type Version } from '../../context/version.ts';
import type { Thread } from '../../logs/thread.ts';
import { contextLimit } from '../../pricing/context-limit.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import { contextTokens } from '../../pricing/usage.ts';
import type { Config } from '../../store/config.ts';
import { budgetFoldTokens, type FoldTrigger, foldDue, Pace, ReplayedFolds } from '../fold/index.ts';

/** The versions of a conversation that differ in when and how its context is cut. */

/** Where the client summarises this conversation: where it did so in the log, and no later than today's would. */
function clientLimit(turns: Turn[]): number {
  const logged = turns.flatMap(({ cut }) => (cut?.by === 'auto' && cut.preTokens) || []);
  return Math.min(clientSummarySize(), ...logged);
}

/** The log's own cut stands, unless it was for room that this version still has. */
function loggedCutStands({ cut }: Turn, size: number, limit: number): boolean {
  return cut !== undefined && (cut.by !== 'auto' || !cut.preTokens || size >= limit);
}

/** The bare client of today, or with its summary set to run at `atTokens`. */
export function summarising(turns: Turn[], atTokens: number = Number.POSITIVE_INFINITY): Version {
  const limit = Math.min(atTokens, clientLimit(turns));
  return {
    change(turn, _index, size): Change | undefined {
      if (loggedCutStands(turn, size, limit)) return undefined;
      return turn.cut ? { uncut: true } : summaryAt(limit, startTokens(turns), size);
    },
  };
}

/** cco's own fold, through the policy and at the pace that it has in the client. */
export function folding(thread: Thread, turns: Turn[], pricer: Pricer, config: Config): Version {
  const limit = clientLimit(turns);
  const bare = summarising(turns);
  const pace = new Pace();
  const folds = new ReplayedFolds(thread, turns, pricer, config);
  const prompted = promptedRequests(thread);

  function dueAt(turn: Turn, size: number): [FoldTrigger | 'client', limit: number] | undefined {
    const { request, growth, cacheExpired, cut } = turn;
    const atTokens = config['fold.atTokens'];
    if (!config['fold.enabled'] || (cut && (cut.by !== 'auto' || !cut.preTokens))) return undefined;
    if (size >= limit) return pace.justCompacted ? undefined : ['client', atTokens];
    // The client goes by the latest request that it measured.
    const measured = size - Math.max(0, growth);
    const window = contextLimit(config, pricer, {
      model: request.model,
      contextTokens: contextTokens(request),
    });
    const budgetTokens = budgetFoldTokens(config, window.tokens);
    const due = foldDue({ contextTokens: measured, cacheExpired, budgetTokens }, config);
    if (!due || !pace.takeAttempt(due, measured)) return undefined;
    return [due, (due === 'budget' && budgetTokens) || atTokens];
  }

  return {
    change(turn, index, size): Change | undefined {
      pace.countRequest(prompted[index] === true && thread.agentId === undefined);
      const due = dueAt(turn, size);
      const plan = due && folds.weigh(due[0], index, size, due[1]);
      if (plan?.verdict === 'fold') {
        pace.noteFold();
        return { cut: { to: plan.afterTokens, by: 'fold' } };
      }
      const asked =
        plan?.verdict === 'summary' && !turn.cut ? summaryAt(0, startTokens(turns), size) : undefined;
      const change = asked ?? bare.change(turn, index, size);
      if (change?.cut || (turn.cut && !change)) folds.restart(index);
      return change;
    },
  };
}

function promptedRequests({ steps }: Thread): boolean[] {
  let prompted = false;
  return steps.flatMap(({ kind }) => {
    const before = prompted;
    prompted = kind === 'prompt' || (prompted && kind !== 'response');
    return kind === 'response' ? before : [];
  });
}
