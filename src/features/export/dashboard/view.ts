import type { Money } from '../../../terminal/currency.ts';
import type { SessionRecord, Snapshot } from '../snapshot.ts';
import type { Filter, Summary } from '../summary.ts';
import { NO_PROJECT } from '../views/words.ts';

/** What the panels are drawn from, and what they can ask of the page. */
export interface View {
  snapshot: Snapshot;
  filter: Filter;
  /** These two are under the current filter. */
  summary: Summary;
  sessions: SessionRecord[];
  /** The filter leaves out some requests. */
  isFiltered: boolean;
  money: Money;
  /** Units of the display currency to one US dollar. */
  rate: number;
  /** All models, the costliest first. A model's place gives its colour, whatever the filter. */
  models: string[];
  narrow(filter: Filter): void;
  openSession(sessionId: string): void;
}

/** The last two names of a path. */
export function shortPath(path: string): string {
  return path.split(/[\\/]/).filter(Boolean).slice(-2).join('/') || path || NO_PROJECT;
}

export const sessionLabel = ({ started, project }: SessionRecord): string =>
  `${started || 'No date'} · ${shortPath(project)}`;
