import { cco } from '../../base/mention.ts';
import { printable } from '../../base/text.ts';
import { lines, type Screen, sections } from '../../terminal/screen.ts';
import { table } from '../../terminal/table.ts';

export interface SettingRow {
  key: string;
  value: unknown;
  default: unknown;
  changed: boolean;
  description: string;
}

export function showValue(value: unknown): string {
  return printable(typeof value === 'string' && value !== '' ? value : JSON.stringify(value));
}

export function renderSettings(rows: SettingRow[], file: string, screen: Screen): string {
  const { bold, dim } = screen.paint;
  return sections(
    table(
      rows,
      [
        { title: 'Setting', cell: ({ key, changed }) => (changed ? `${key} *` : key) },
        {
          title: 'Value',
          cell: ({ value }) => showValue(value),
          shrink: 'start',
          paint: (text, { changed }) => (changed ? bold(text) : text),
        },
        {
          title: 'Meaning',
          cell: ({ description }) => description,
          shrink: 'start',
          paint: (text) => dim(text),
        },
      ],
      screen,
    ),
    lines(
      rows.some(({ changed }) => changed) && dim(`* changed in ${printable(file)}`),
      `Change one with: ${cco('config set KEY VALUE')}`,
    ),
  );
}
