import type { Money } from '../../../terminal/currency.ts';
import { type Finding, showEvidence } from '../../audit/index.ts';
import { about, findingsBasis } from '../views/words.ts';
import { dim, element, empty, panel } from './dom.ts';
import type { View } from './view.ts';

const list = (tag: 'ul' | 'ol', items: string[]): HTMLElement | false =>
  items.length > 0 && element(tag, {}, ...items.map((item) => element('li', {}, item)));

function findingItem(finding: Finding, money: Money): HTMLElement {
  const { id, title, periodUsd, confidence, tradeOff, method, evidence, examples, fix } = finding;
  const cases = examples.map(({ subject, costUsd }) => `${subject} (${about(costUsd, money)})`);
  return element(
    'details',
    {},
    element(
      'summary',
      {},
      element('strong', {}, about(periodUsd, money)),
      element(
        'span',
        {},
        element('b', {}, title),
        element('span', { className: 'dim' }, fix.done ?? [fix.summary, tradeOff].filter(Boolean).join(' ')),
      ),
      element('span', { className: 'tag' }, fix.applied ? 'done' : `${confidence} confidence`),
    ),
    element(
      'div',
      {},
      list(
        'ul',
        evidence.map((one) => `${one.label}: ${showEvidence(one, money)}`),
      ),
      cases.length > 0 && element('p', {}, `Costliest cases: ${cases.join(', ')}`),
      list('ol', fix.steps),
      dim(`${method} More: cco audit ${id}`),
    ),
  );
}

export function findingsPanel({ snapshot, money }: View): HTMLElement {
  const basis = findingsBasis(snapshot, money);
  const items = snapshot.audit.findings.map((finding) => findingItem(finding, money));
  return items.length === 0
    ? panel('findings', 'wide', 'Findings', 'Ranked by what a fix could save', empty(basis))
    : panel('findings', 'wide', 'Findings', `${basis} The filters do not change them.`, ...items);
}
