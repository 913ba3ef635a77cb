import { sumBy } from '../../../base/collections.ts';
import type { TrimEvent } from '../../../store/session-events.ts';
import { proseTokens } from '../catalog.ts';
import { keyOf } from '../habits.ts';
import type { TrimRecord } from '../record.ts';
import { namingChars } from '../search-notice.ts';

/** What has been taken off one agent's requests. */
export interface Tally {
  since: number;
  deferred: string[];
  /** Characters, by the key of each shortened entry, and for repeated reminders. */
  shortened: Map<string, number>;
  /** It has changed since it was last put in the journal. */
  isNews: boolean;
}

export const REMINDERS = 'reminders';

/** The agent's tally, which the caller is about to change. */
export function openTally(tallies: Map<string | undefined, Tally>, agentId?: string): Tally {
  const tally = tallies.get(agentId) ?? { since: 0, deferred: [], shortened: new Map(), isNews: false };
  if (!tally.isNews) Object.assign(tally, { since: Date.now(), isNews: true });
  tallies.set(agentId, tally);
  return tally;
}

/** The main conversation's tally as a record left it. A fork's record has no figures, and the journal no event. */
export function tallyIn({ deferred, savedChars }: TrimRecord): Tally {
  const isFork = Object.keys(savedChars).length === 0;
  return {
    since: Date.now(),
    deferred: deferred.filter((tool) => isFork || keyOf('tool', tool) in savedChars),
    shortened: new Map(Object.entries(savedChars).filter(([key]) => !key.startsWith('tool:'))),
    isNews: isFork,
  };
}

export function figuresOf(
  { since, deferred, shortened }: Tally,
  charsOf: (tool: string) => number,
  model?: string,
): { event: TrimEvent; saved: Record<string, number>; savedChars: Record<string, number> } {
  const parts = [
    ...deferred.map((tool): [string, number] => [keyOf('tool', tool), charsOf(tool)]),
    ...shortened,
  ];
  const tokens = proseTokens(Math.max(0, sumBy(parts, ([, chars]) => chars) - namingChars(deferred)), model);
  return {
    event: { type: 'trim', since, tokens, deferred },
    savedChars: Object.fromEntries(parts),
    saved: Object.fromEntries(parts.map(([key, chars]) => [key, proseTokens(chars, model)])),
  };
}
