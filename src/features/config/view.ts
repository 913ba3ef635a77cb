import { cco } from '../../base/mention.ts';
import { printable } from '../../base/text.ts';
import { lines, type Screen, sections } from '../../terminal/screen.ts';
import { displayWidth, pad, wrap } from '../../terminal/width.ts';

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

const GAP = 2;
/** A longer value, such as a table of prices, pushes only its own explanation down. */
const MAX_VALUE_COLUMNS = 12;
/** With less room than this beside the values, explanations go under them. */
const MIN_MEANING_COLUMNS = 50;

const labelOf = ({ key, changed }: SettingRow): string => (changed ? `${key} *` : key);

/** Nothing is cut, at any width. */
function settingList(rows: SettingRow[], { columns, paint }: Screen): string {
  const valueAt = Math.max(...rows.map((row) => labelOf(row).length)) + GAP;
  const meaningAt = valueAt + MAX_VALUE_COLUMNS + GAP;
  const isWide = columns - meaningAt >= MIN_MEANING_COLUMNS;
  const indent = ' '.repeat(isWide ? meaningAt : GAP);
  const entries = rows.map((row) => {
    const value = showValue(row.value);
    const head = pad(labelOf(row), valueAt) + (row.changed ? paint.bold(value) : value);
    const meaning = wrap(row.description, columns, indent);
    return isWide && displayWidth(value) <= MAX_VALUE_COLUMNS
      ? pad(head, meaningAt) + paint.dim(meaning.trimStart())
      : lines(head, paint.dim(meaning));
  });
  return lines(...entries);
}

export function renderSettings(rows: SettingRow[], file: string, screen: Screen): string {
  return sections(
    settingList(rows, screen),
    lines(
      rows.some(({ changed }) => changed) && screen.paint.dim(`* changed in ${printable(file)}`),
      `Change one with: ${cco('config set KEY VALUE')}`,
    ),
  );
}
