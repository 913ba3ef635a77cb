import { groupBy, sumBy } from '../../base/collections.ts';
import { attribute } from '../../context/attribution.ts';
import type { RequestRecord } from '../../logs/record.ts';
import type { Thread } from '../../logs/thread.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import { callLabel } from '../fold/index.ts';

/** A call's input and result, with all that they have cost since. Both figures are estimates. */
export interface CostlyCall {
  label: string;
  tokens: number;
  costUsd: number;
}

/** False for a response that a fork copied from another session. */
export type IsOwn = (request: RequestRecord) => boolean;

const MAX_CALLS = 10;

export function costliestCalls(threads: Thread[], pricer: Pricer, isOwn: IsOwn): CostlyCall[] {
  const items = threads.flatMap((thread) =>
    attribute(thread, (request) => (isOwn(request) ? request : undefined), pricer),
  );
  const calls = [...groupBy(items, ({ call }) => call)].flatMap(([call, parts]) =>
    call
      ? {
          label: callLabel(call),
          tokens: Math.round(sumBy(parts, ({ tokens }) => tokens)),
          costUsd: sumBy(parts, ({ costUsd }) => costUsd),
        }
      : [],
  );
  return calls
    .filter(({ costUsd }) => costUsd > 0)
    .sort((a, b) => b.costUsd - a.costUsd)
    .slice(0, MAX_CALLS);
}
