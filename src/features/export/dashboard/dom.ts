type Child = Node | string | false | undefined;
type Tags = HTMLElementTagNameMap;

/** Strings become text nodes. The page never parses HTML, so nothing from a log can become markup. */
export function element<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Tags[Tag]> = {},
  ...children: Child[]
): Tags[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== false && child !== undefined));
  return node;
}

export const dim = (text: string): HTMLElement => element('p', { className: 'dim' }, text);

export const empty = (text: string): HTMLElement => element('p', { className: 'empty' }, text);

export function panel(
  id: string,
  width: 'third' | 'half' | 'wide',
  title: string,
  caption: string,
  ...content: Child[]
): HTMLElement {
  return element('section', { id, className: width }, element('h2', {}, title), dim(caption), ...content);
}

/** Hands the style sheet a share from 0 to 1. */
export function withShare<T extends HTMLElement>(node: T, share: number): T {
  node.style.setProperty('--share', String(share || 0));
  return node;
}

export function dropdown(
  label: string,
  choices: [value: string, text: string][],
  onPick: (value: string) => void,
): HTMLSelectElement {
  const select = element('select', { ariaLabel: label });
  for (const [value, text] of choices) select.append(element('option', { value }, text));
  select.onchange = (): void => onPick(select.value);
  return select;
}

export interface Bar {
  label: string;
  title?: string;
  value: number;
  text: string;
  pick?: () => void;
}

export function bars(rows: Bar[]): HTMLElement {
  const most = Math.max(...rows.map(({ value }) => value));
  const items = rows.map(({ label, title = label, value, text, pick }) =>
    element(
      pick ? 'button' : 'div',
      { className: 'bar', title, onclick: pick },
      element('span', {}, label),
      element('span', {}, text),
      element('span', { className: 'track' }, withShare(element('i'), value / most)),
    ),
  );
  return element('div', { className: 'bars' }, ...items);
}
