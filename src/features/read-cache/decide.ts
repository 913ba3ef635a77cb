import { MINUTE } from '../../base/time.ts';

/** The text of a Read: what one delivered, or what one would deliver. */
export interface ReadText {
  startLine: number;
  lines: number;
  chars: number;
  /** Equal for equal text. */
  digest: string;
}

/** An earlier Read of the same file that is still in the same agent's context. */
export interface HeldRead extends ReadText {
  ageMs: number;
  /** How much has entered the context after it. */
  tokensSince: number;
  /** A repeat of it was withheld already. */
  withheld: boolean;
}

export type ReadVerdict = 'withhold' | 'new' | 'changed' | 'retry' | 'small' | 'stale';

/** Below this, the refusal and the risk of a retry cost more than the text. */
export const MIN_WITHHELD_CHARS = 2000;

/** Text far back in a context is there, but a model that asks again may well have lost sight of it. */
function staleAfter(windowTokens: number): { tokens: number; ms: number } {
  // After an idle hour the client may clear old tool results without a trace in the log.
  const minutes = Math.min(50, windowTokens / 20_000);
  return { tokens: windowTokens / 5, ms: minutes * MINUTE };
}

/** Every verdict but `withhold` lets the Read go through. */
export function judgeRead(wanted: ReadText, held: HeldRead | undefined, windowTokens: number): ReadVerdict {
  if (!held || held.startLine !== wanted.startLine || held.lines !== wanted.lines) return 'new';
  if (held.digest !== wanted.digest || held.chars !== wanted.chars) return 'changed';
  if (held.withheld) return 'retry';
  if (wanted.chars < MIN_WITHHELD_CHARS) return 'small';
  const stale = staleAfter(windowTokens);
  return held.ageMs < 0 || held.ageMs > stale.ms || held.tokensSince > stale.tokens ? 'stale' : 'withhold';
}

/** What the model gets in the file's place. */
export function repeatNotice({ startLine, lines }: ReadText): string {
  const range = `${startLine}-${startLine + lines - 1}`;
  return `cco: unchanged since you read it; lines ${range} are above. If you need them again, repeat this Read and it will go through.`;
}

export const isRepeatNotice = (result: string): boolean =>
  /^\s*(?:\d+\s+)?cco: unchanged since you read it;/.test(result);

/** Clients from 2.1.112 to 2.1.240 answer a repeated Read with a stub of their own, so a refusal would save nothing. */
export function stubsRepeatsItself(clientVersion: string | undefined): boolean {
  const patch = Number(/^2\.1\.(\d+)/.exec(clientVersion ?? '')?.[1]);
  return patch >= 112 && patch <= 240;
}
