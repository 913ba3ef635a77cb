import { cco } from '../../../base/mention.ts';
import { printable } from '../../../base/text.ts';
import type { Config } from '../../../store/config.ts';
import { lines, type Screen, sections } from '../../../terminal/screen.ts';
import { table } from '../../../terminal/table.ts';
import { linesOf } from '../presets.ts';
import { WIDGETS } from '../widgets/all.ts';
import type { Installation } from './install.ts';
import { preview } from './sample.ts';

/** Where set-up was asked for. */
export interface Occasion {
  config: Config;
  now: number;
  screen: Screen;
  /** How the next step is typed: `cco statusline`, or the slash command. */
  invocation: string;
}

interface WidgetRow {
  name: string;
  about: string;
  priority: number;
  example: string;
}

export function sampleSection({ config, now, screen }: Occasion): string {
  const size = { columns: screen.columns - 2, color: screen.paint.isColorSupported };
  const drawn = preview(linesOf(config), config, now, size).map((line) => `  ${line}`);
  return lines(screen.paint.dim('With sample figures:'), ...drawn);
}

export function renderState({ installed, other }: Installation, occasion: Occasion): string {
  const { config, invocation } = occasion;
  const layout =
    config['statusline.lines'].length > 0 ? 'your own lines' : `the ${config['statusline.preset']} preset`;
  return sections(
    lines(
      installed ? `The status line is installed, with ${layout}.` : 'The status line is not installed.',
      other && `The client runs another: ${printable(other)}`,
    ),
    sampleSection(occasion),
    `Next: ${invocation} ${installed ? 'preset minimal|default|full' : 'install'}`,
  );
}

export function renderInstalled(
  done: { settingsFile: string; backup?: string; kept?: string; overriddenBy?: string },
  occasion: Occasion,
): string {
  return sections(
    lines(
      `Installed in ${printable(done.settingsFile)}.`,
      done.kept && "Your own line stays, above cco's.",
      done.backup && `Backup: ${printable(done.backup)}`,
      done.overriddenBy && `In this project, the line in ${printable(done.overriddenBy)} comes first.`,
    ),
    sampleSection(occasion),
    `To undo: ${occasion.invocation} uninstall`,
  );
}

export function renderRemoved({ removed, restored }: { removed: boolean; restored?: string }): string {
  if (!removed) return "cco's status line is not installed, so nothing was changed.";
  return restored
    ? `Removed. Your own line is back: ${printable(restored)}`
    : "Removed from the client's settings.";
}

export function widgetRows({ config, now }: Occasion): WidgetRow[] {
  const plain = { ...config, 'statusline.rules': [] };
  return [...WIDGETS].map(([name, { about, priority }]) => {
    const [example = ''] = preview([[{ widget: name }]], plain, now, { color: false });
    return { name, about, priority, example };
  });
}

export function renderWidgets(rows: WidgetRow[], { screen }: Occasion): string {
  return sections(
    table(
      rows,
      [
        { title: 'Widget', cell: ({ name }) => name },
        { title: 'Example', cell: ({ example }) => example },
        { title: 'Shows', cell: ({ about }) => about, shrink: 'start', paint: screen.paint.dim },
      ],
      screen,
    ),
    `Arrange them in a terminal with: ${cco('statusline setup')}`,
  );
}
