import type { ChartDataset } from 'chart.js';
import type { RebuildCause } from '../../../context/rebuilds.ts';
import type { Money } from '../../../terminal/currency.ts';
import { compact, integer, plural } from '../../../terminal/format.ts';
import type { ContextMark, SessionRecord } from '../snapshot.ts';
import { chart, LEGEND, themeColor, valueAxis, X_AXIS } from './chart.ts';
import { dropdown, empty, panel } from './dom.ts';
import { sessionLabel, type View } from './view.ts';

const MIN_AXIS_REQUESTS = 5;

const CAUSES: Record<RebuildCause, string> = {
  expired: 'the cache had expired',
  model: 'the model changed',
  tools: 'the tools changed',
  system: 'the system prompt changed',
  messages: 'earlier messages changed',
  unknown: 'cause unknown',
};

function markText(mark: ContextMark, money: Money): string {
  if (mark.kind === 'fold') {
    return `${mark.time}: folded from ${compact(mark.beforeTokens)} to ~${compact(mark.afterTokens)}`;
  }
  const cost = mark.extraUsd === undefined ? '' : ` for ${money(mark.extraUsd)}`;
  return `${mark.time}: ${compact(mark.tokens)} written again${cost}; ${CAUSES[mark.cause]}`;
}

function markSeries({ context, marks }: SessionRecord, kind: ContextMark['kind']): ChartDataset<'line'> {
  const marked = new Set(marks.filter((mark) => mark.kind === kind).map(({ request }) => request));
  return {
    label: kind === 'fold' ? 'Fold' : 'Cache rebuild',
    data: context.filter(([request]) => marked.has(request)).map(([x, y]) => ({ x, y })),
    showLine: false,
    clip: false,
    pointStyle: kind === 'fold' ? 'rectRot' : 'triangle',
    pointRadius: 7,
    pointHoverRadius: 9,
    backgroundColor: themeColor(kind === 'fold' ? 'c1' : 'c2'),
    borderColor: themeColor('panel'),
  };
}

function contextChart(session: SessionRecord, money: Money): HTMLElement {
  const curve: ChartDataset<'line'> = {
    label: 'Tokens in context, by request',
    data: session.context.map(([x, y]) => ({ x, y })),
    order: 1,
    fill: true,
    clip: false,
    borderWidth: 2,
    pointRadius: session.context.length < 20 ? 3 : 0,
    borderColor: themeColor('c0'),
    backgroundColor: `${themeColor('c0')}2e`,
  };
  const marks = [markSeries(session, 'fold'), markSeries(session, 'rebuild')].filter(
    ({ data }) => data.length > 0,
  );
  const notesAt = (request: unknown): string[] =>
    session.marks.filter((mark) => mark.request === request).map((mark) => markText(mark, money));
  return chart('Context size by request', {
    type: 'line',
    data: { datasets: [curve, ...marks] },
    options: {
      layout: { padding: { top: 8, right: 8 } },
      interaction: { mode: 'nearest', intersect: false },
      scales: {
        x: {
          ...X_AXIS,
          type: 'linear',
          min: 0,
          max: Math.max(MIN_AXIS_REQUESTS, session.context.at(-1)?.[0] ?? 0),
          ticks: { ...X_AXIS.ticks, precision: 0, includeBounds: false },
        },
        y: valueAxis(compact, 0),
      },
      plugins: {
        legend: LEGEND,
        tooltip: {
          displayColors: false,
          filter: (_item, index) => index === 0,
          callbacks: {
            title: ([item]) => `Request ${integer(item?.parsed.x ?? 0)}`,
            label: ({ parsed }) => [`${integer(parsed.y ?? 0)} tokens`, ...notesAt(parsed.x)],
          },
        },
      },
    },
  });
}

function caption({ context, marks }: SessionRecord): string {
  const count = (kind: ContextMark['kind']): number => marks.filter((mark) => mark.kind === kind).length;
  const peak = Math.max(0, ...context.map(([, tokens]) => tokens));
  return [
    `${plural(context.at(-1)?.[0] ?? 0, 'request')} in the main conversation`,
    `peak ${compact(peak)} tokens`,
    plural(count('fold'), 'fold'),
    plural(count('rebuild'), 'cache rebuild'),
  ].join(' · ');
}

/** Shows the wanted session if the filter has it, or else the costliest. */
export function contextPanel({ sessions, money, openSession }: View, wanted?: string): HTMLElement {
  const session =
    sessions.find(({ sessionId }) => sessionId === wanted) ??
    sessions.reduce((most, one) => (one.costUsd > most.costUsd ? one : most));
  const choices = sessions.map((one): [string, string] => [
    one.sessionId,
    `${sessionLabel(one)} · ${money(one.costUsd)}`,
  ]);
  const picker = dropdown('Session', choices.reverse(), openSession);
  picker.value = session.sessionId;
  const content =
    session.context.length > 0 ? contextChart(session, money) : empty('Only its subagents are in the logs.');
  return panel(
    'context',
    'wide',
    'How the context grew',
    caption(session),
    sessions.length > 1 && picker,
    content,
  );
}
