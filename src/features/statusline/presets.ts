import type { Config } from '../../store/config.ts';
import type { LineItem } from './settings.ts';

/** Not a widget: it takes up the room that its line has left. */
export const GAP = 'gap';

const joined = (widget: string): LineItem => ({ widget, join: ' ' });

const PRESETS: Record<Config['statusline.preset'], Config['statusline.lines']> = {
  minimal: [['model', 'context-percent', 'cost']],
  default: [
    ['model', 'folder', joined('branch'), 'context', 'cost', 'cache', 'rebuild', 'quota-5h', 'quota-7d'],
  ],
  full: [
    [
      'model',
      joined('effort'),
      'folder',
      joined('branch'),
      'git',
      'git-lines',
      'worktree',
      GAP,
      'vim',
      'permission-mode',
      'output-style',
      'session-name',
      'duration',
    ],
    [
      'context',
      'context-tokens',
      'cache',
      'cache-hit',
      'rebuild',
      'anomalies',
      GAP,
      'quota-5h',
      { ...joined('pace-5h'), label: '' },
      'quota-7d',
      { ...joined('pace-7d'), label: '' },
    ],
    ['cost', 'today', 'block', 'burn', 'saved', 'waste', GAP, 'tokens', 'speed', 'co2'],
    ['tools', 'agents', 'todos'],
  ],
};

/** The user's own lines, or else the preset's. */
export function linesOf(config: Config): LineItem[][] {
  const own = config['statusline.lines'];
  const lines = own.length > 0 ? own : PRESETS[config['statusline.preset']];
  return lines.map((line) => line.map((item) => (typeof item === 'string' ? { widget: item } : item)));
}

/** The item with that id, or the first of that widget, or the widget as it comes. */
export function itemNamed(name: string, lines: LineItem[][]): LineItem {
  const items = lines.flat();
  return (
    items.find(({ id }) => id === name) ?? items.find(({ widget }) => widget === name) ?? { widget: name }
  );
}
