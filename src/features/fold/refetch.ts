import { sumBy } from '../../base/collections.ts';
import { shortHash } from '../../base/hash.ts';
import { type CallPiece, pieceTokens, type Round } from './round.ts';

/** The tool output that a fold took, to tell later how much of it the model fetched again. */
export interface Taken {
  /** A hash of each call. */
  calls: string[];
  tokens: number;
  /** The size of the context at that fold. */
  contextTokens: number;
}

const callsIn = (rounds: Round[]): CallPiece[] => rounds.flat().filter((piece) => piece.kind === 'call');

function keyOf({ name, input: { description: _caption, ...input } }: CallPiece): string {
  return shortHash(name + JSON.stringify(input));
}

export function takenFrom(rounds: Round[], contextTokens: number, model?: string): Taken {
  const calls = callsIn(rounds);
  const tokens = sumBy(calls, (call) => pieceTokens(call, model));
  return { calls: [...new Set(calls.map(keyOf))], tokens, contextTokens };
}

/** The share that came back, by the same call again or from the archive. */
export function refetchedShare(taken: Taken, rounds: Round[], model?: string): number {
  const waiting = new Set(taken.calls);
  const cameBack = (call: CallPiece): boolean =>
    waiting.delete(keyOf(call)) || /tool-results[\\/]+cco-fold/.test(JSON.stringify(call.input));
  return sumBy(callsIn(rounds).filter(cameBack), (call) => pieceTokens(call, model)) / (taken.tokens || 1);
}
