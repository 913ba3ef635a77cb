import type { LineItem, LineRule } from './settings.ts';
import type { Value } from './widget.ts';

export type Effect = Pick<LineRule, 'color' | 'bold' | 'hide'>;

function holdsFor(rule: LineRule, value: string | number): boolean {
  const number = typeof value === 'number' ? value : Number.parseFloat(value);
  const text = String(value).toLowerCase();
  const is = (wanted: string | number): boolean => String(wanted).toLowerCase() === text;
  return (
    (rule.above === undefined || number > rule.above) &&
    (rule.atLeast === undefined || number >= rule.atLeast) &&
    (rule.below === undefined || number < rule.below) &&
    (rule.atMost === undefined || number <= rule.atMost) &&
    (rule.equals === undefined || is(rule.equals)) &&
    (rule.oneOf === undefined || rule.oneOf.some(is)) &&
    text.includes(rule.contains?.toLowerCase() ?? '') &&
    text.startsWith(rule.startsWith?.toLowerCase() ?? '') &&
    text.endsWith(rule.endsWith?.toLowerCase() ?? '')
  );
}

/** A set passes if any member does; a widget with no value passes no test. */
function matches(rule: LineRule, value: Value | undefined): boolean {
  const holds = [value ?? []].flat().some((member) => holdsFor(rule, member));
  return rule.not ? !holds : holds;
}

/** The item's own style, then each matching rule in order, up to one that says stop. */
export function applyRules(
  item: LineItem,
  own: Value,
  rules: LineRule[],
  valueNamed: (name: string) => Value | undefined,
): Effect {
  let { color, bold, hide } = item;
  for (const rule of rules) {
    if (rule.widget !== item.widget && rule.widget !== item.id) continue;
    if (!matches(rule, rule.when === undefined ? own : valueNamed(rule.when))) continue;
    color = rule.color ?? color;
    bold = rule.bold ?? bold;
    hide = rule.hide ?? hide;
    if (rule.stop) break;
  }
  return { color, bold, hide };
}
