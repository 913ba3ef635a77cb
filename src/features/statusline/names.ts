import type { Config } from '../../store/config.ts';
import { GAP, itemNamed, linesOf } from './presets.ts';
import { WIDGETS } from './widgets/all.ts';

/** Whether `name` is a widget, or the id of one on the user's lines. */
export function isWidgetName(name: string, config: Config): boolean {
  return WIDGETS.has(itemNamed(name, linesOf(config)).widget);
}

/** The names in the user's lines and rules that stand for nothing. */
export function unknownNames(config: Config): string[] {
  const placed = linesOf(config)
    .flat()
    .map(({ widget }) => widget);
  const ruled = config['statusline.rules'].flatMap(({ widget, when }) => [widget, when ?? widget]);
  return [...new Set([...placed, ...ruled])].filter((name) => name !== GAP && !isWidgetName(name, config));
}
