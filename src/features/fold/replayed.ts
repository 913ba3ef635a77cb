import { lazy } from '../../base/lazy.ts';
import { startTokens, type Turn } from '../../context/turns.ts';
import type { Thread } from '../../logs/thread.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import { type LoggedRounds, loggedRounds } from './logged-rounds.ts';
import { type FoldPlan, type Legacy, planFold, type Situation } from './plan.ts';
import type { FoldSettings, FoldTrigger } from './policy.ts';
import { presentIn } from './present.ts';
import { openingTokens } from './record/record.ts';

/** A usual path of an archive. The real one would make a figure depend on where the logs are kept. */
const FOLDER = '/'.repeat(140);

/** Folds a logged conversation as the module would have: the same record, and the same verdicts. */
export class ReplayedFolds {
  /** Most conversations never fold, and this is the costly part. */
  private readonly logged: () => LoggedRounds;
  /** The first round that is still in the context. */
  private from = 0;
  private earlier?: Legacy;

  constructor(
    private readonly thread: Thread,
    private readonly turns: Turn[],
    private readonly pricer: Pricer,
    private readonly settings: FoldSettings,
  ) {
    this.logged = lazy(() => loggedRounds(thread));
  }

  /** A summary came before this request. */
  restart(index: number): void {
    [this.from, this.earlier] = [index, undefined];
  }

  /** The fold before request `index`, which would have `size` tokens. A verdict of `fold` is taken as carried out. */
  weigh(trigger: FoldTrigger | 'client', index: number, size: number, limit: number): FoldPlan | undefined {
    const turn = this.turns[index] ?? this.turns.at(-1);
    if (!turn) return undefined;
    const { rounds, sizeOf } = this.logged();
    const { model } = turn.request;
    const held = [...(this.earlier ? [[]] : []), ...rounds.slice(this.from, index + 1)];
    const { agentId, project: cwd } = this.thread;
    const present = { folder: FOLDER, id: 'replayed', isSubagent: agentId !== undefined, cwd };
    const situation: Situation = {
      ...turn,
      rounds: held,
      sizeOf,
      earlier: this.earlier,
      nextFile: index,
      present: () => ({ ...presentIn(rounds.slice(0, 1), false), ...present }),
      model,
      measured: size - Math.max(0, turn.growth),
      before: size,
      start: Math.max(0, startTokens(this.turns) - openingTokens(rounds[0] ?? [], model)),
      limit,
      rates: this.pricer.rates(turn.request, size),
    };
    const plan = planFold(trigger, situation, this.settings);
    if (plan.verdict === 'fold')
      [this.from, this.earlier] = [index + 1 - (held.length - plan.firstKept), plan];
    return plan;
  }
}
