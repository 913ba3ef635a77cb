import { createMoney } from '../../../terminal/currency.ts';
import { type Filter, sessionsIn, summarize } from '../summary.ts';
import type { PageData } from '../views/html.ts';
import { caveats, NOTHING_YET, periodText } from '../views/words.ts';
import { cardPanel, saveCard } from './card.ts';
import { releaseCharts } from './chart.ts';
import { contextPanel } from './context.ts';
import { dim, element, empty } from './dom.ts';
import { partsPanel, projectsPanel, sessionsPanel, tiles } from './figures.ts';
import { filterBar } from './filters.ts';
import { findingsPanel } from './findings.ts';
import { heatmapPanel } from './heatmap.ts';
import { limitPanels } from './limits.ts';
import { themeButton } from './theme.ts';
import { editsPanel, spendPanel, tokensPanel, wastePanel } from './trends.ts';
import type { View } from './view.ts';

function panels(view: View, sessionId: string | undefined): HTMLElement[] {
  const notes = caveats(view.summary, view.money).map((note) => element('p', { className: 'note' }, note));
  if (view.sessions.length === 0) {
    const reason = view.snapshot.sessions.length > 0 ? 'Nothing matches these filters.' : NOTHING_YET;
    return [element('section', {}, empty(reason)), ...notes];
  }
  return [
    tiles(view),
    ...notes,
    ...limitPanels(view),
    spendPanel(view),
    partsPanel(view),
    contextPanel(view, sessionId),
    sessionsPanel(view),
    findingsPanel(view),
    projectsPanel(view),
    wastePanel(view),
    tokensPanel(view),
    editsPanel(view),
    heatmapPanel(view),
    cardPanel(view),
  ];
}

function footer({ snapshot }: PageData): HTMLElement {
  const names = snapshot.anonymized ? ' Names are replaced by salted hashes.' : '';
  const made = `Made by cco on ${snapshot.generatedAt.slice(0, 10)} from local logs.`;
  return element('footer', {}, `${made} Figures with ~ are estimates.${names} This page sends nothing.`);
}

export function startDashboard(data: PageData): void {
  const { snapshot, currency } = data;
  const whole = summarize(snapshot);
  const money = createMoney({ 'display.currency': currency.code, 'display.rate': currency.rate });
  const models = whole.models.map(({ key }) => key);
  const filters = filterBar(whole, narrow);
  const [main, period] = [element('main'), dim('')];
  let filter: Filter = {};
  let openId: string | undefined;
  let view = viewOf();

  function viewOf(): View {
    const [summary, sessions] = [summarize(snapshot, filter), sessionsIn(snapshot, filter)];
    const isFiltered = summary.totals.requests < whole.totals.requests;
    return {
      snapshot,
      filter,
      isFiltered,
      summary,
      sessions,
      money,
      rate: currency.rate,
      models,
      narrow,
      openSession,
    };
  }

  function draw(): void {
    releaseCharts(main);
    main.replaceChildren(...panels(view, openId));
    period.textContent = periodText(view.summary);
    filters.show(filter);
  }

  function narrow(change: Filter): void {
    filter = { ...filter, ...change };
    view = viewOf();
    draw();
  }

  function openSession(sessionId: string): void {
    openId = sessionId;
    const [old, next] = [document.getElementById('context'), contextPanel(view, openId)];
    if (old) releaseCharts(old);
    old?.replaceWith(next);
    next.querySelector('select')?.focus({ preventScroll: true });
    next.scrollIntoView({ block: 'nearest', behavior: 'smooth' });
  }

  const title = element('h1', {}, element('b', {}, 'cco'), 'Where the tokens went');
  const save = element('button', { className: 'primary', onclick: () => saveCard(view) }, 'Save card as PNG');
  const header = element(
    'header',
    {},
    element('div', {}, title, period),
    themeButton(draw),
    snapshot.sessions.length > 0 && save,
  );
  document.body.append(header, filters.node, main, footer(data));
  draw();
}
