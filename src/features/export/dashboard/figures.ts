import { compact, integer, percent, plural } from '../../../terminal/format.ts';
import { PART_NAMES } from '../../session/index.ts';
import { allTokens, wasteUsd } from '../summary.ts';
import { about, NO_PROJECT } from '../views/words.ts';
import { bars, dim, element, empty, panel } from './dom.ts';
import { sessionLabel, shortPath, type View } from './view.ts';

const MAX_PROJECTS = 10;
const MAX_SESSIONS = 7;

function tile(id: string, label: string, value: string, detail: string): HTMLElement {
  return element('div', { className: 'tile' }, dim(label), element('strong', { id }, value), dim(detail));
}

/** Until cco has saved anything, what could be saved says more than a zero. */
function savingTile({ summary: { totals }, snapshot: { audit }, money }: View): HTMLElement {
  if (totals.savedUsd === 0 && audit.findings.length > 0) {
    return tile(
      'total-saved',
      'Fixes would have saved',
      about(audit.savingUsd, money),
      `of ${money(audit.spendUsd)} in ${plural(audit.period?.days ?? 0, 'day')}`,
    );
  }
  const detail = totals.savedUsd === 0 ? 'nothing yet' : 'net of its own costs';
  return tile('total-saved', 'Saved by cco', about(totals.savedUsd, money), detail);
}

export function tiles(view: View): HTMLElement {
  const { summary, money } = view;
  const { totals, cacheHitRate, projects } = summary;
  const wasted = wasteUsd(totals) / totals.costUsd || 0;
  return element(
    'div',
    { className: 'tiles' },
    tile('total-spend', 'Spend at list prices', money(totals.costUsd), plural(totals.requests, 'request')),
    tile('total-tokens', 'Tokens', compact(allTokens(totals)), `${percent(cacheHitRate)} cache hit rate`),
    tile('total-sessions', 'Sessions', integer(totals.sessions), `in ${plural(projects.length, 'project')}`),
    tile(
      'total-waste',
      'Wasted reads',
      about(wasteUsd(totals), money),
      `${wasted > 0 && wasted < 0.001 ? '<0.1%' : percent(wasted, 1)} of the spend`,
    ),
    savingTile(view),
  );
}

export function partsPanel({ summary, money }: View): HTMLElement {
  const rows = summary.parts.map(({ part, costUsd }) => ({
    label: PART_NAMES[part],
    value: costUsd,
    text: `${about(costUsd, money)} · ${percent(costUsd / summary.totals.costUsd)}`,
  }));
  const content = rows.length > 0 ? bars(rows) : empty('Nothing here has a price.');
  return panel('parts', 'third', 'Where it went', 'Estimated shares of the bill', content);
}

export function projectsPanel({ summary: { projects }, money, narrow }: View): HTMLElement {
  const rows = projects.slice(0, MAX_PROJECTS).map(({ key, costUsd }) => ({
    label: shortPath(key),
    title: key || NO_PROJECT,
    value: costUsd,
    text: money(costUsd),
    pick: key ? (): void => narrow({ project: key }) : undefined,
  }));
  const caption =
    projects.length > rows.length
      ? `The costliest ${rows.length} of ${integer(projects.length)}`
      : 'By spend';
  return panel('projects', 'third', 'Projects', `${caption}; click one to filter`, bars(rows));
}

export function sessionsPanel({ sessions, money, openSession }: View): HTMLElement {
  const costliest = [...sessions].sort((a, b) => b.costUsd - a.costUsd).slice(0, MAX_SESSIONS);
  const rows = costliest.map((session) => ({
    label: sessionLabel(session),
    title: session.sessionId,
    value: session.costUsd,
    text: money(session.costUsd),
    pick: (): void => openSession(session.sessionId),
  }));
  return panel(
    'sessions',
    'third',
    'Costliest sessions',
    'Whole sessions; click one to see its context',
    bars(rows),
  );
}
