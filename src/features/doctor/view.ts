import { printable } from '../../base/text.ts';
import { plural } from '../../terminal/format.ts';
import { lines, type Screen, sections } from '../../terminal/screen.ts';
import { wrap } from '../../terminal/width.ts';

/** Only a failure makes the doctor exit non-zero. */
export type Finding = { detail: string } & ({ status: 'ok' } | { status: 'warn' | 'fail'; fix: string });
export type Check = { name: string } & Finding;

const STATUS_WIDTH = 6;
const COLORS = { ok: 'green', warn: 'yellow', fail: 'red' } as const;

function verdict(checks: Check[]): string {
  const count = (wanted: Check['status']): number => checks.filter(({ status }) => status === wanted).length;
  if (count('fail') > 0) return `${plural(count('fail'), 'check')} failed.`;
  return count('warn') > 0 ? `No check failed; ${plural(count('warn'), 'warning')}.` : 'cco is working.';
}

export function renderChecks(checks: Check[], { columns, paint }: Screen): string {
  const nameWidth = Math.max(...checks.map(({ name }) => name.length)) + 2;
  const indent = ' '.repeat(STATUS_WIDTH + nameWidth);
  const rows = checks.map((check) => {
    const label =
      paint[COLORS[check.status]](check.status.padEnd(STATUS_WIDTH)) + check.name.padEnd(nameWidth);
    return lines(
      label + wrap(printable(check.detail), columns, indent).slice(indent.length),
      check.status !== 'ok' && wrap(`Fix: ${printable(check.fix)}`, columns, indent),
    );
  });
  return sections(paint.bold(verdict(checks)), lines(...rows));
}
