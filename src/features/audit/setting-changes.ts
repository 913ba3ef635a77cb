import { printable } from '../../base/text.ts';
import type { SettingDifference } from '../../store/client-settings.ts';
import { lines, type Screen } from '../../terminal/screen.ts';

const shown = (value: unknown): string => (value === undefined ? 'not set' : JSON.stringify(value));

export function renderSettingChanges(
  heading: string,
  differences: SettingDifference[],
  { paint }: Screen,
): string {
  return lines(
    printable(heading),
    ...differences.map(
      ({ path, before, after }) =>
        `  ${printable(path.join('.'))}: ${paint.dim(printable(shown(before)))} → ${printable(shown(after))}`,
    ),
  );
}
