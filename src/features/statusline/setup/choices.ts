import type { Config, SettingKey } from '../../../store/config.ts';
import { GAP, linesOf } from '../presets.ts';
import {
  COLOR_DEPTHS,
  GLYPH_SETS,
  type LineItem,
  MAX_LINES,
  PRESET_NAMES,
  THEME_NAMES,
} from '../settings.ts';
import { WIDGETS } from '../widgets/all.ts';
import { customWidgets } from '../widgets/custom.ts';

type Placement = 'keep' | 'replace' | 'skip';

/** What the picker edits. Nothing is stored until the user says so. */
export interface Draft {
  config: Config;
  /** What becomes of an existing status line. */
  other: Placement;
}

/** One row of the picker. */
export interface Choice {
  name: string;
  about: string;
  isWidget?: boolean;
  show(draft: Draft): string;
  /** Goes to the next value, or with -1 to the one before. */
  turn(draft: Draft, step: number): void;
}

export const OFF = 'off';
const PLACEMENTS: Record<Placement, string> = {
  keep: 'keep above',
  replace: 'replace',
  skip: 'do not install',
};

function next<T>(values: readonly T[], current: T, step: number): T {
  return values.at((values.indexOf(current) + step) % values.length) ?? current;
}

function valueText(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'on' : OFF;
  return String(value) || 'default';
}

function option<Key extends SettingKey>(
  name: string,
  key: Key,
  values: readonly Config[Key][],
  about: string,
): Choice {
  return {
    name,
    about,
    show: ({ config }) => valueText(config[key]),
    turn({ config }, step): void {
      config[key] = next(values, config[key], step);
    },
  };
}

const preset: Choice = {
  name: 'Preset',
  about: 'A starting set of widgets',
  show: ({ config }) => (config['statusline.lines'].length > 0 ? 'your own' : config['statusline.preset']),
  turn({ config }, step): void {
    if (config['statusline.lines'].length > 0) config['statusline.lines'] = [];
    else config['statusline.preset'] = next(PRESET_NAMES, config['statusline.preset'], step);
  },
};

function store({ config }: Draft, lines: LineItem[][]): void {
  const used = lines.slice(0, Math.max(1, lines.findLastIndex((line) => line.length > 0) + 1));
  config['statusline.lines'] = used.map((line) =>
    line.map((item) => (Object.keys(item).length > 1 ? item : item.widget)),
  );
}

const lineOf = (widget: string, lines: LineItem[][]): number =>
  lines.findIndex((line) => line.some((item) => item.widget === widget));

function widgetChoice(name: string, about: string): Choice {
  return {
    name,
    about,
    isWidget: true,
    show({ config }): string {
      const line = lineOf(name, linesOf(config));
      return line < 0 ? OFF : `line ${line + 1}`;
    },
    turn(draft, step): void {
      const current = linesOf(draft.config);
      const lines = Array.from({ length: MAX_LINES }, (_, at) => current[at] ?? []);
      const from = lineOf(name, lines);
      const line = lines[from] ?? [];
      const [item = { widget: name }] = line.splice(
        line.findIndex(({ widget }) => widget === name),
        1,
      );
      lines[next([-1, ...lines.keys()], from, step)]?.push(item);
      store(draft, lines);
    },
  };
}

/** Moves a widget one place along its line. */
export function shiftWidget(draft: Draft, name: string, step: number): void {
  const lines = linesOf(draft.config);
  const line = lines[lineOf(name, lines)] ?? [];
  const at = line.findIndex(({ widget }) => widget === name);
  if (at < 0 || !line[at + step]) return;
  line.splice(at + step, 0, ...line.splice(at, 1));
  store(draft, lines);
}

export function choicesFor(otherCommand: string | undefined): Choice[] {
  const existing: Choice = {
    name: 'Your line',
    about: otherCommand ?? '',
    show: ({ other }) => PLACEMENTS[other],
    turn(draft, step): void {
      draft.other = next(Object.keys(PLACEMENTS) as Placement[], draft.other, step);
    },
  };
  return [
    preset,
    option('Theme', 'statusline.theme', THEME_NAMES, 'For a light background: terminal or paper'),
    option('Powerline', 'statusline.powerline', [false, true], 'Needs a font with the Powerline arrows'),
    option('Colours', 'statusline.colors', COLOR_DEPTHS, 'How many your terminal shows'),
    option('Characters', 'statusline.glyphs', GLYPH_SETS, 'ASCII is safe in any font'),
    option('Separator', 'statusline.separator', ['', '│', '|', '/', '›'], 'Between widgets'),
    ...(otherCommand ? [existing] : []),
    // These need a text or a command, which the config file takes better than a picker.
    ...[...WIDGETS]
      .filter(([name]) => !(name in customWidgets))
      .map(([name, { about }]) => widgetChoice(name, about)),
    widgetChoice(GAP, 'Pushes what follows to the right'),
  ];
}
