import { cco } from '../../base/mention.ts';
import { printable } from '../../base/text.ts';
import type { Config } from '../../store/config.ts';
import { createMoney, type Money } from '../../terminal/currency.ts';
import { compact, plural } from '../../terminal/format.ts';
import { lines, type Screen, sections } from '../../terminal/screen.ts';
import { type Column, table } from '../../terminal/table.ts';
import { wrap } from '../../terminal/width.ts';
import type { Greeting } from './greeting.ts';
import { MIN_UNUSED_SESSIONS } from './notes.ts';
import type { ShieldReport, WastedFile } from './report.ts';

const MAX_ROWS = 10;

export function greetingLine(greeting: Greeting, config: Config): string {
  const money = createMoney(config);
  if ('savedUsd' in greeting)
    return `cco saved ~${money(greeting.savedUsd)} in the last 7 days, net. See /cco-report.`;
  const { path, unusedSessions, wastedUsd } = greeting.wasted;
  return `cco: ${path} went unused in ${unusedSessions} sessions (~${money(wastedUsd)}). See /cco-shield.`;
}

function wastedTable(wasted: WastedFile[], money: Money, screen: Screen): string {
  const columns: Column<WastedFile>[] = [
    { title: 'File', cell: ({ path }) => path, shrink: 'end' },
    { title: 'Sessions', cell: (file) => `${file.unusedSessions} of ${file.readSessions}`, align: 'right' },
    { title: 'Tokens', cell: ({ tokens }) => `~${compact(tokens)}`, align: 'right', optional: true },
    { title: 'Cost', cell: ({ wastedUsd }) => `~${money(wastedUsd)}`, align: 'right' },
    { title: 'Proposal', cell: ({ rule }) => (rule ? 'ignore' : 'keep') },
  ];
  const more = wasted.length - MAX_ROWS;
  return lines(table(wasted.slice(0, MAX_ROWS), columns, screen), more > 0 && `and ${more} more (--json)`);
}

export function renderShield({ wasted, editedTogether }: ShieldReport, money: Money, screen: Screen): string {
  const columns: Column<ShieldReport['editedTogether'][number]>[] = [
    { title: 'File', cell: ({ path }) => path, shrink: 'end' },
    { title: 'Usually edited with', cell: (file) => file.with.join(', '), shrink: 'start' },
  ];
  const inSessions = `no sign of use in ${MIN_UNUSED_SESSIONS} or more sessions`;
  return sections(
    wasted.length > 0
      ? screen.paint.bold(`${plural(wasted.length, 'file')} here showed ${inSessions}.`)
      : wrap(
          `No file here keeps being wasted. A file is listed once it shows ${inSessions}; ${cco('report')} names single cases.`,
          screen.columns,
        ),
    wasted.length > 0 && wastedTable(wasted, money, screen),
    editedTogether.length > 0 && table(editedTogether.slice(0, MAX_ROWS), columns, screen),
    wasted.some(({ rule }) => rule) && screen.paint.dim(`Next: ${cco('shield suggest')}`),
  );
}

export function renderRules(rules: string[], file: string, applied: boolean, screen: Screen): string {
  if (rules.length === 0) {
    const why = `A rule takes a file that was read in ${MIN_UNUSED_SESSIONS} or more sessions, and never used or edited.`;
    return wrap(`Nothing to add to .contextignore. ${why}`, screen.columns);
  }
  return sections(
    `${applied ? 'Added' : 'Proposed'} ${plural(rules.length, 'rule')} ${applied ? 'to' : 'for'} ${printable(file)}:`,
    lines(...rules.map((rule) => `  ${rule}`)),
    !applied &&
      wrap(
        'A file can inform the model and leave no sign, as in a review. Name only those that it does not need.',
        screen.columns,
      ),
    screen.paint.dim(
      applied
        ? 'Reads of these are now refused. To undo that, delete the line.'
        : `Next: ${cco('shield apply [FILE...]')}`,
    ),
  );
}
