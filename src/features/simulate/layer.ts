import type { Change } from '../../context/version.ts';
import type { Step, Thread } from '../../logs/thread.ts';

/** What a mechanism adds to a conversation or takes from it, whatever cuts it has. */
export interface Layer {
  prefixTokens?: number;
  /** By request. */
  changes: Map<number, Pick<Change, 'added' | 'requests'>>;
  /** The request at which it acts, for each time. */
  actsAt: number[];
}

export function addTokens({ changes }: Layer, index: number, tokens: number): void {
  const known = changes.get(index);
  changes.set(index, { ...known, added: (known?.added ?? 0) + tokens });
}

/** Each step, with the request that first carries it or, for a response, that it answers. */
export function* withRequests({ steps }: Thread): Generator<[Step, number]> {
  let index = 0;
  for (const step of steps) yield [step, step.kind === 'response' ? index++ : index];
}
