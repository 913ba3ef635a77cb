import { compact, integer, plural } from '../../../terminal/format.ts';
import type { FileTouch, SessionRecord } from '../snapshot.ts';
import { about } from '../views/words.ts';
import { element, empty, panel, withShare } from './dom.ts';
import { sessionLabel, shortPath, type View } from './view.ts';

const MAX_FILES = 12;
const MAX_SESSIONS = 20;
const TITLE = 'File heatmap';

function cell(session: SessionRecord, touch: FileTouch | undefined, most: number, view: View): HTMLElement {
  if (!touch) return element('td', { className: 'cell' });
  const use = `${plural(touch.reads, 'read')}, ${plural(touch.edits, 'edit')}, ~${compact(touch.tokens)} tokens`;
  const node = element(
    'td',
    {
      className: touch.wasteUsd > 0 ? 'cell hot wasted' : 'cell hot',
      title: `${sessionLabel(session)}\n${use}, ${about(touch.costUsd, view.money)}`,
      onclick: () => view.openSession(session.sessionId),
    },
    touch.edits > 0 && '•',
  );
  // The root keeps small uses visible beside one very large one.
  return withShare(node, Math.sqrt(touch.costUsd / most));
}

export function heatmapPanel(view: View): HTMLElement {
  const { summary, money } = view;
  const files = summary.files.slice(0, MAX_FILES);
  if (files.length === 0) {
    return panel('files', 'wide', TITLE, 'Files by session', empty('No file reads or edits in these logs.'));
  }
  const paths = new Set(files.map(({ path }) => path));
  const columns = view.sessions
    .map((session) => ({ session, touches: session.files.filter(({ path }) => paths.has(path)) }))
    .filter(({ touches }) => touches.length > 0)
    .slice(-MAX_SESSIONS);
  const most = Math.max(...columns.flatMap(({ touches }) => touches.map(({ costUsd }) => costUsd)));
  const head = element(
    'tr',
    {},
    element('th', {}, 'File'),
    element('th', { colSpan: columns.length }, columns.length > 5 ? 'Sessions, oldest first' : ''),
    ...['Reads', 'Edits', 'Waste', 'Cost'].map((title) => element('th', {}, title)),
  );
  const rows = files.map(({ path, reads, edits, wasteUsd, costUsd }) =>
    element(
      'tr',
      {},
      element('th', { title: path, scope: 'row' }, shortPath(path)),
      ...columns.map(({ session, touches }) =>
        cell(
          session,
          touches.find((one) => one.path === path),
          most,
          view,
        ),
      ),
      ...[
        integer(reads),
        integer(edits),
        wasteUsd > 0 ? about(wasteUsd, money) : '–',
        about(costUsd, money),
      ].map((figure) => element('td', {}, figure)),
    ),
  );
  const table = element('table', {}, element('thead', {}, head), element('tbody', {}, ...rows));
  const caption = `${files.length} of ${plural(summary.files.length, 'file')}, costliest first. A cell is a session: its colour is the cost, a dot an edit, an outline waste`;
  return panel('files', 'wide', TITLE, caption, element('div', { className: 'heatmap' }, table));
}
