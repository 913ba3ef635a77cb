import * as z from 'zod/mini';
import { choice, flag, structured, text } from '../../store/settings/define.ts';
import { workHoursSettings } from '../../store/settings/work-hours.ts';

export const PRESET_NAMES = ['minimal', 'default', 'full'] as const;
export const THEME_NAMES = ['terminal', 'mono', 'dusk', 'forest', 'ember', 'paper'] as const;
export const COLOR_DEPTHS = ['auto', 'none', '16', '256', 'true'] as const;
export const GLYPH_SETS = ['auto', 'unicode', 'ascii'] as const;
export const ANSI_COLORS = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white', 'gray'];
export const TONES = ['plain', 'muted', 'accent', 'place', 'branch', 'good', 'warn', 'bad'] as const;

export const MAX_LINES = 4;
const MAX_ITEMS = 40;
const MAX_RULES = 200;

/** One widget on a line, with what the user changed about it. */
export interface LineItem {
  widget: string;
  /** A name of its own, for rules and `--widget`. */
  id?: string;
  label?: string;
  color?: string;
  bold?: boolean;
  hide?: boolean;
  priority?: number;
  /** Stands before the widget, in place of the separator. */
  join?: string;
  text?: string;
  url?: string;
  command?: string;
  timeoutMs?: number;
}

export interface LineRule {
  widget: string;
  /** The widget whose value is tested, if not the one that changes. */
  when?: string;
  above?: number;
  atLeast?: number;
  below?: number;
  atMost?: number;
  equals?: string | number;
  contains?: string;
  startsWith?: string;
  endsWith?: string;
  oneOf?: (string | number)[];
  not?: boolean;
  color?: string;
  bold?: boolean;
  hide?: boolean;
  stop?: boolean;
}

type Lines = (string | LineItem)[][];

const COLOR = `^(${[...ANSI_COLORS, ...TONES].join('|')}|#[0-9a-f]{6}|1?\\d?\\d|2[0-4]\\d|25[0-5])$`;

const colorSchema = (): z.ZodMiniType<string> => z.string().check(z.regex(new RegExp(COLOR, 'i')));

function linesSchema(): z.ZodMiniType<Lines> {
  const words = z.optional(z.string().check(z.maxLength(2000)));
  const yesNo = z.optional(z.boolean());
  const item = z.strictObject({
    widget: z.string(),
    id: words,
    label: words,
    color: z.optional(colorSchema()),
    bold: yesNo,
    hide: yesNo,
    priority: z.optional(z.number()),
    join: words,
    text: words,
    url: words,
    command: words,
    timeoutMs: z.optional(z.number().check(z.gte(1), z.lte(10_000))),
  });
  return z
    .array(z.array(z.union([z.string(), item])).check(z.maxLength(MAX_ITEMS)))
    .check(z.maxLength(MAX_LINES));
}

function rulesSchema(): z.ZodMiniType<LineRule[]> {
  const [words, number, yesNo] = [z.optional(z.string()), z.optional(z.number()), z.optional(z.boolean())];
  const value = z.union([z.string(), z.number()]);
  const rule = z.strictObject({
    widget: z.string(),
    when: words,
    above: number,
    atLeast: number,
    below: number,
    atMost: number,
    equals: z.optional(value),
    contains: words,
    startsWith: words,
    endsWith: words,
    oneOf: z.optional(z.array(value)),
    not: yesNo,
    color: z.optional(colorSchema()),
    bold: yesNo,
    hide: yesNo,
    stop: yesNo,
  });
  return z.array(rule).check(z.maxLength(MAX_RULES));
}

const colorDepth = choice('auto', COLOR_DEPTHS, 'How many colours the status line uses.');

export const statuslineSettings = {
  'statusline.preset': choice('default', PRESET_NAMES, 'Which widgets the status line shows.'),
  'statusline.lines': structured<Lines>(
    [],
    'Your own lines of widgets, in place of the preset.',
    `up to ${MAX_LINES} lists of up to ${MAX_ITEMS} widgets, like [["model","gap",{"widget":"cost","color":"green"}]]`,
    linesSchema,
  ),
  'statusline.rules': structured<LineRule[]>(
    [],
    "Rules that change a widget's colour, weight or visibility.",
    `a list of up to ${MAX_RULES} rules, like [{"widget":"cost","above":5,"color":"red"}]`,
    rulesSchema,
  ),
  'statusline.theme': choice('terminal', THEME_NAMES, 'The colours of the status line.'),
  'statusline.powerline': flag(false, 'Draw widgets as Powerline segments. The font must have the arrows.'),
  'statusline.colors': {
    ...colorDepth,
    // In a JSON file, people write 256 and true without quotes.
    parse: (value: unknown): typeof colorDepth.default | undefined =>
      colorDepth.parse(typeof value === 'object' ? value : String(value)),
  },
  'statusline.glyphs': choice(
    'auto',
    GLYPH_SETS,
    'The characters of bars and marks. Auto is ASCII in CJK locales.',
  ),
  'statusline.separator': text('', 'What stands between widgets. Empty means a dot.'),
  ...workHoursSettings,
  'statusline.beside': text('', "Another status line's command, whose output is shown above cco's."),
};
