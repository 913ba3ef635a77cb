import { sumBy } from '../../base/collections.ts';
import { HOUR, MINUTE } from '../../base/time.ts';
import { canonicalModel } from '../../pricing/model-id.ts';
import { compact, duration, plural } from '../../terminal/format.ts';
import { type Column, table } from '../../terminal/table.ts';
import { pad } from '../../terminal/width.ts';
import { contextBar, contextFigure, contextTone } from '../statusline/index.ts';
import { type Canvas, costText, isAscii, projectName } from './canvas.ts';
import { columnChart, costInSteps } from './chart.ts';
import type { WatchedSession } from './summary.ts';

const SPARK_STEPS = 12;
const BUSY_MS = MINUTE;

const lastHour = (session: WatchedSession, { now }: Canvas): number[] =>
  costInSteps(session, now, HOUR / SPARK_STEPS, SPARK_STEPS);

export function headline(sessions: WatchedSession[], canvas: Canvas): string {
  const total = {
    costUsd: sumBy(sessions, ({ costUsd }) => costUsd),
    unpricedModels: sessions.flatMap(({ unpricedModels }) => unpricedModels),
  };
  const recent = sumBy(
    sessions.flatMap((session) => lastHour(session, canvas)),
    (usd) => usd,
  );
  const parts = [
    canvas.paint.bold(plural(sessions.length, 'session')),
    `${costText(total, canvas)} in all`,
    `${canvas.money(recent)} in the last hour`,
  ];
  return parts.join(canvas.paint.dim(` ${canvas.glyphs.separator} `));
}

function contextColumn({ glyphs, paint }: Canvas): Column<WatchedSession> {
  return {
    title: 'Context',
    cell: ({ context: use }) =>
      use ? `${pad(contextBar(use, glyphs), 11)} ${contextFigure(use).padStart(5)}` : '',
    paint(text, { context }): string {
      const tone = context && contextTone(context);
      return (tone === 'bad' ? paint.red : tone === 'warn' ? paint.yellow : paint.green)(text);
    },
  };
}

/** One row for each session. The last hour is drawn to one scale for all of them. */
export function overview(
  sessions: WatchedSession[],
  selected: WatchedSession | undefined,
  canvas: Canvas,
): string[] {
  const { paint, glyphs, now } = canvas;
  const top = Math.max(...sessions.flatMap((session) => lastHour(session, canvas)));
  const count = (title: string, of: (session: WatchedSession) => number): Column<WatchedSession> => ({
    title,
    cell: (session) => (of(session) > 0 ? compact(of(session)) : ''),
    align: 'right',
    optional: true,
  });
  const columns: Column<WatchedSession>[] = [
    {
      title: '  Project',
      cell: (session) => `${session === selected ? glyphs.running : ' '} ${projectName(session)}`,
      shrink: 'start',
      paint: (text, session) => (session === selected ? paint.bold(text) : text),
    },
    contextColumn(canvas),
    { title: 'Cost', cell: (session) => costText(session, canvas), align: 'right' },
    {
      title: 'Last hour',
      cell: (session) => columnChart(lastHour(session, canvas), top, 1, isAscii(canvas)).join(''),
      optional: true,
      paint: paint.cyan,
    },
    {
      title: 'Idle',
      cell: ({ lastRequestAt }) => (now - lastRequestAt < BUSY_MS ? '' : duration(now - lastRequestAt)),
      align: 'right',
      optional: true,
    },
    {
      title: 'Model',
      cell: ({ model }) => canonicalModel(model).replace(/^claude-/, ''),
      shrink: 'start',
      optional: true,
    },
    count('Tokens', ({ context }) => context?.tokens ?? 0),
    count('Requests', ({ requests }) => requests),
    count('Folds', ({ folds }) => folds.length),
    count('Anomalies', ({ anomalies }) => anomalies.length),
    { title: 'Session', cell: ({ sessionId }) => sessionId.slice(0, 8), optional: true, paint: paint.dim },
  ];
  return table(sessions, columns, canvas).split('\n');
}
