import { createCalendar } from '../../ledger/calendar.ts';
import type { Config } from '../../store/config.ts';
import { createMoney } from '../../terminal/currency.ts';
import { duration } from '../../terminal/format.ts';
import { showFullScreen, windowAround } from '../../terminal/full-screen.ts';
import type { Screen } from '../../terminal/screen.ts';
import { glyphsFor } from '../statusline/index.ts';
import { type Canvas, isAscii } from './canvas.ts';
import { detail } from './detail.ts';
import { createMonitor } from './monitor.ts';
import { headline, overview } from './overview.ts';
import type { WatchedSession } from './summary.ts';

const REDRAW_MS = 1000;
const SNAPSHOT_ROWS = 24;
const MOVES: Record<string, number> = { up: -1, k: -1, down: 1, j: 1, tab: 1 };

function canvasOf(config: Config, screen: Screen, now: number): Canvas {
  const glyphs = glyphsFor(config['statusline.glyphs'], process.env);
  return {
    ...screen,
    now,
    glyphs,
    money: createMoney(config),
    calendar: createCalendar(config['display.timezone']),
  };
}

const nothingRuns = (idleMs: number): string =>
  `No Claude Code session has been at work in the last ${duration(idleMs)}.`;

const mostRecent = (sessions: WatchedSession[]): WatchedSession | undefined =>
  sessions.toSorted((a, b) => b.lastRequestAt - a.lastRequestAt)[0];

/** The view as text, with every session, and the detail of the one named or else the latest. */
export function snapshot(
  sessions: WatchedSession[],
  idleMs: number,
  given: { config: Config; screen: Screen; now: number; session?: { id: string } },
): string {
  const selected = sessions.find(({ sessionId }) => sessionId === given.session?.id) ?? mostRecent(sessions);
  if (!selected) return nothingRuns(idleMs);
  const canvas = canvasOf(given.config, given.screen, given.now);
  return [
    headline(sessions, canvas),
    '',
    ...overview(sessions, selected, canvas),
    '',
    ...detail(selected, SNAPSHOT_ROWS, canvas),
  ].join('\n');
}

function liveLines(
  sessions: WatchedSession[],
  selected: WatchedSession,
  rows: number,
  canvas: Canvas,
): string[] {
  const [titles = '', ...listed] = overview(sessions, selected, canvas);
  const { shown, below } = windowAround(listed, sessions.indexOf(selected), Math.floor(rows / 3));
  const head = [
    headline(sessions, canvas),
    '',
    titles,
    ...shown,
    below > 0 ? canvas.paint.dim(`  ${below} more`) : '',
  ];
  return [...head, ...detail(selected, rows - head.length, canvas)];
}

/** Runs until the user leaves. */
export function watchLive(config: Config, idleMs: number, { paint }: Screen): Promise<void> {
  const monitor = createMonitor(config, idleMs);
  let sessions: WatchedSession[] = [];
  let selected: WatchedSession | undefined;
  return showFullScreen({
    redrawMs: REDRAW_MS,
    frame({ columns, rows }): string[] {
      const canvas = canvasOf(config, { columns, paint }, Date.now());
      sessions = monitor(canvas.now);
      selected = sessions.find(({ sessionId }) => sessionId === selected?.sessionId) ?? mostRecent(sessions);
      const body = selected
        ? liveLines(sessions, selected, rows - 1, canvas)
        : [nothingRuns(idleMs), paint.dim('One will show here with its first response.')];
      const keys = `${sessions.length > 1 ? `${isAscii(canvas) ? 'j k' : '↑↓'} session   ` : ''}q quit`;
      return [...Array.from({ length: rows - 1 }, (_, at) => body[at] ?? ''), paint.dim(keys)];
    },
    press(key): boolean {
      if (selected)
        selected = sessions.at((sessions.indexOf(selected) + (MOVES[key] ?? 0)) % sessions.length);
      return key === 'q' || key === 'escape';
    },
  });
}
