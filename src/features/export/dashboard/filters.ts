import { addDays } from '../../../ledger/calendar.ts';
import type { Filter, Row, Summary } from '../summary.ts';
import { dropdown, element } from './dom.ts';

const SPANS = [7, 30, 90];

interface Control {
  node: HTMLElement;
  show(filter: Filter): void;
}

type Narrow = (filter: Filter) => void;

/** Spans end on the export's last day, so an old file still shows something. */
function periodControls(
  { from: first, to: last }: NonNullable<Summary['period']>,
  narrow: Narrow,
): Control[] {
  const preset = (label: string, from: string): Control => {
    const node = element('button', { onclick: () => narrow({ from, to: '' }) }, label);
    const show = (filter: Filter): void => {
      node.ariaPressed = String((filter.from ?? '') === from && !filter.to);
    };
    return { node, show };
  };
  const date = (key: 'from' | 'to', ariaLabel: string, edge: string): Control => {
    const node = element('input', { type: 'date', ariaLabel, min: first, max: last });
    node.onchange = (): void => narrow({ [key]: node.value });
    const show = (filter: Filter): void => {
      // Setting it would interrupt someone who is typing a date.
      if (document.activeElement !== node) node.value = filter[key] || edge;
    };
    return { node, show };
  };
  const spans = SPANS.filter((days) => addDays(last, 1 - days) > first);
  return [
    ...spans.map((days) => preset(`${days} days`, addDays(last, 1 - days))),
    preset('All time', ''),
    date('from', 'From', first),
    date('to', 'To', last),
  ];
}

function choiceControls(key: 'project' | 'model' | 'agent', rows: Row[], narrow: Narrow): Control[] {
  if (rows.length < 2) return [];
  const choices = rows.filter((row) => row.key).map((row): [string, string] => [row.key, row.key]);
  const node = dropdown(`Filter by ${key}`, [['', `All ${key}s`], ...choices], (value) =>
    narrow({ [key]: value }),
  );
  const show = (filter: Filter): void => {
    node.value = filter[key] ?? '';
  };
  return [{ node, show }];
}

/** Offers only the filters that could change something. It is built once, so focus survives a redraw. */
export function filterBar(whole: Summary, narrow: Narrow): Control {
  const { period, projects, models, agents } = whole;
  const dates = period && period.from !== period.to ? periodControls(period, narrow) : [];
  const choices = [
    ...choiceControls('project', projects, narrow),
    ...choiceControls('model', models, narrow),
    ...choiceControls('agent', agents, narrow),
  ];
  const nodes = (controls: Control[]): HTMLElement[] => controls.map(({ node }) => node);
  const gap = dates.length > 0 && element('span', { className: 'gap' });
  return {
    node: element('nav', { ariaLabel: 'Filters' }, ...nodes(dates), gap, ...nodes(choices)),
    show(filter): void {
      for (const control of [...dates, ...choices]) control.show(filter);
    },
  };
}
