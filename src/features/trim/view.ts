import { sumBy } from '../../base/collections.ts';
import { cco } from '../../base/mention.ts';
import { printable } from '../../base/text.ts';
import { compact, plural } from '../../terminal/format.ts';
import { lines, type Screen, sections } from '../../terminal/screen.ts';
import { table } from '../../terminal/table.ts';
import type { TrimmedItem, TrimStatus } from './status.ts';

export interface Situation {
  screen: Screen;
  /** `new` has sent no request yet. */
  session: 'this' | 'new' | 'latest' | 'none';
  /** Whether the session ran cco's module, if that is known. */
  hasModule?: boolean;
  /** The command has just changed a setting. */
  changed: boolean;
  doubts: string[];
}

interface Row {
  name: string;
  how: string;
  tokens: number;
}

const MAX_LISTED = 6;

function rowOf({ kind, name, tokens, loaded }: TrimmedItem): Row {
  if (kind === 'reminders') return { name: 'Task reminders', how: 'repeats shortened', tokens };
  if (kind !== 'tool') return { name, how: `${kind}, shortened`, tokens };
  return loaded
    ? { name, how: 'tool, since loaded', tokens: 0 }
    : { name, how: 'tool, loads on demand', tokens };
}

function itemTable(items: TrimmedItem[], screen: Screen): string {
  const entries = items.filter(({ kind }) => kind !== 'tool');
  const rest = entries.length > MAX_LISTED + 1 ? entries.slice(MAX_LISTED) : [];
  const rows = [
    ...items.filter(({ kind }) => kind === 'tool'),
    ...entries.filter((one) => !rest.includes(one)),
  ].map(rowOf);
  if (rest.length > 0)
    rows.push({ name: `${rest.length} more`, how: 'shortened', tokens: sumBy(rest, ({ tokens }) => tokens) });
  return table(
    rows,
    [
      { title: 'Trimmed', cell: ({ name }) => name, shrink: 'start' },
      { title: 'How', cell: ({ how }) => how, optional: true },
      { title: 'Tokens', cell: ({ tokens }) => (tokens > 0 ? `~${compact(tokens)}` : '0'), align: 'right' },
    ],
    screen,
  );
}

function sessionLine(
  { enabled, session: trimmed }: TrimStatus,
  { session, hasModule }: Situation,
): string | false {
  const which = session === 'latest' ? 'the latest session' : 'this session';
  if (trimmed && trimmed.items.length > 0)
    return `Each request of ${which} is ~${compact(trimmed.tokens)} tokens smaller.`;
  if (!enabled || session === 'none') return false;
  if (hasModule === false) {
    return `It needs cco's module, which is not running in ${which}.\n${cco('doctor')} says why.`;
  }
  if (trimmed || session === 'new') return 'The figures come with the first response.';
  return `Nothing is trimmed in ${which}: it began without trimming,\nor without tool search.`;
}

function nextLines({ enabled, keep, next }: TrimStatus): string {
  const basis =
    next.sessions > 0 ? `going by ${plural(next.sessions, 'recent session')}` : 'with no history yet';
  const list = (label: string, names: string[]): string | false =>
    names.length > 0 && `  ${label}${printable(names.join(', '))}`;
  const lists = lines(
    list('On demand:    ', next.deferred),
    list('In use:       ', next.inUse),
    list('Kept by you:  ', keep),
  );
  return enabled && lists ? lines(`A new conversation, ${basis}:`, lists) : '';
}

export function renderTrimStatus(status: TrimStatus, situation: Situation): string {
  const { screen, changed, doubts, session } = situation;
  const state = status.enabled ? 'Trimming is on.' : 'Trimming is off.';
  const warnings = lines(...doubts.map((doubt) => screen.paint.yellow(printable(doubt))));
  if (changed) {
    const when =
      session === 'this'
        ? 'This conversation stays as it is, to keep its cache. /clear starts\na new one.'
        : 'The change applies to new conversations.';
    return sections(lines(state, when), nextLines(status), warnings);
  }
  const items = status.session?.items ?? [];
  const steps = status.enabled
    ? lines(`Get one back: ${cco('trim keep NAME')}`, `Turn it off:  ${cco('trim off')}`)
    : `Turn it on: ${cco('trim on')}`;
  return sections(
    lines(state, sessionLine(status, situation)),
    items.length > 0 && itemTable(items, screen),
    nextLines(status),
    warnings,
    screen.paint.dim(steps),
  );
}
