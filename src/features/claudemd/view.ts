import { printable } from '../../base/text.ts';
import { tokenCell } from '../../command/file-list.ts';
import { prose, roughly, type View } from '../../command/wording.ts';
import { integer, plural } from '../../terminal/format.ts';
import { lines, sections } from '../../terminal/screen.ts';
import { table } from '../../terminal/table.ts';
import { pad, wrap } from '../../terminal/width.ts';
import type { InstructionReview, ReviewedFile } from './review.ts';

const SHOWN_FINDINGS = 10;

function findingsOf({ name, findings }: ReviewedFile, view: View): string | false {
  const { paint, columns } = view.screen;
  // A wrong path misleads the model, whatever its size.
  const rank = ({ kind, tokens }: (typeof findings)[number]): number =>
    tokens + (kind === 'dead-path' ? 1e6 : 0);
  const shown = findings
    .toSorted((a, b) => rank(b) - rank(a))
    .slice(0, SHOWN_FINDINGS)
    .sort((a, b) => a.line - b.line);
  const rows = shown.map(({ line, endLine, kind, message, monthlyUsd }) => {
    const place = line === endLine ? `${line}` : `${line}-${endLine}`;
    const lead = `${pad(place, 9, 'right')}  ${pad(roughly(monthlyUsd, view), 7, 'right')}  ${pad(kind, 10)}  `;
    return wrap(printable(message), columns, ' '.repeat(lead.length), lead);
  });
  const more = findings.length - shown.length;
  return (
    rows.length > 0 &&
    lines(
      paint.bold(printable(name)),
      ...rows,
      more > 0 && paint.dim(`  and ${more} smaller; --json has all`),
    )
  );
}

function basisNote({ months: { project }, files }: InstructionReview): string {
  const month =
    project.basis === 'logs'
      ? `this project's ${plural(project.requests, 'request')} in its last 30 days of work`
      : `an assumed ${integer(project.requests)} requests to ${project.model}, as this project has no logs yet`;
  const user = files.some(({ scope }) => scope === 'user') ? ' Your own files count for every project.' : '';
  const onDemand = files.some(({ always }) => !always)
    ? ' For files loaded on demand they are upper bounds.'
    : '';
  return `Costs are a month's, from ${month}.${user}${onDemand} No file was changed.`;
}

export function renderInstructions(review: InstructionReview, view: View): string {
  const { files, removable } = review;
  const { screen } = view;
  if (files.length === 0) return 'The client loads no instruction files here: no CLAUDE.md and no rules.';
  return sections(
    lines(
      screen.paint.bold(
        `Instructions take ${tokenCell(review.tokens)} tokens of each request, ${roughly(review.monthlyUsd, view)} a month.`,
      ),
      removable.tokens > 0
        ? `${tokenCell(removable.tokens)} tokens could go, ${roughly(removable.monthlyUsd, view)} a month.`
        : 'Nothing to trim in those that always load.',
    ),
    table(
      files,
      [
        { title: 'File', cell: ({ name }) => name, shrink: 'end' },
        { title: 'Loads', cell: ({ always }) => (always ? 'always' : 'on demand') },
        { title: 'Lines', cell: (file) => integer(file.lines), align: 'right', optional: true },
        { title: 'Tokens', cell: ({ tokens }) => tokenCell(tokens), align: 'right' },
        { title: 'A month', cell: ({ monthlyUsd }) => roughly(monthlyUsd, view), align: 'right' },
        {
          title: 'From',
          cell: ({ scope, importedBy }) => (importedBy ? `@ in ${importedBy}` : scope),
          optional: true,
        },
      ],
      screen,
    ),
    ...files.map((file) => findingsOf(file, view)),
    screen.paint.dim(prose(basisNote(review), view)),
  );
}
