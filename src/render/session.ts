import type { SessionAnalysis } from '../analysis/sessions.ts';
import type { FileUse } from '../analysis/tally.ts';
import { partsTable, prose, roughly, savingsLine, unpricedNote, type View, wasteLine } from './analysis.ts';
import { bar, compact, integer, percent, plural } from './format.ts';
import { lines, sections } from './screen.ts';
import { table } from './table.ts';

function verdictOf({ used, edits, repeats }: FileUse): string {
  if (!used) return 'no sign of use';
  if (repeats > 0) return plural(repeats, 'repeat');
  return edits > 0 ? 'edited' : 'used';
}

function heatmap({ files, project }: SessionAnalysis, limit: number, view: View): string {
  if (files.length === 0) return 'No file has been read or edited.';
  const hottest = files[0]?.costUsd || 1;
  const short = (path: string): string =>
    path.startsWith(project) && /[\\/]/.test(path[project.length] ?? '')
      ? path.slice(project.length + 1)
      : path;
  return lines(
    table(
      files.slice(0, limit),
      [
        { title: 'File', cell: ({ path }) => short(path), shrink: 'end' },
        { title: '', cell: ({ costUsd }) => bar(costUsd / hottest, 6), optional: true },
        { title: 'Reads', cell: ({ reads }) => integer(reads), align: 'right' },
        { title: 'Edits', cell: ({ edits }) => integer(edits), align: 'right' },
        { title: 'Tokens', cell: ({ tokens }) => `~${compact(tokens)}`, align: 'right' },
        { title: 'Cost', cell: ({ costUsd }) => roughly(costUsd, view), align: 'right' },
        {
          title: '',
          cell: verdictOf,
          paint: (text, { used }) => (used ? text : view.screen.paint.yellow(text)),
        },
      ],
      view.screen,
    ),
    files.length > limit && view.screen.paint.dim(`and ${integer(files.length - limit)} more (--all)`),
  );
}

export function renderSession(session: SessionAnalysis, limit: number, view: View): string {
  const { sessionId, costUsd, requests, subagents, contextTokens, cacheHitRate, model, tools } = session;
  if (requests === 0) return 'This session has made no request yet.';
  const helpers = subagents > 0 ? `, with ${plural(subagents, 'subagent')}` : '';
  return sections(
    lines(
      view.screen.paint.bold(
        prose(
          `${view.money(costUsd)} for ${plural(requests, 'request')} in session ${sessionId.slice(0, 8)}${helpers}`,
          view,
        ),
      ),
      prose(
        `Context: ${compact(contextTokens)} tokens${model ? ` on ${model}` : ''}. Cache hit rate: ${percent(cacheHitRate)}.`,
        view,
      ),
      wasteLine(session.waste, view),
      savingsLine(session.savings, view),
      unpricedNote(session.unpricedModels, view),
    ),
    heatmap(session, limit, view),
    tools.length > 0 &&
      table(
        tools.slice(0, limit),
        [
          { title: 'Tool', cell: ({ name }) => name, shrink: 'end' },
          { title: 'Calls', cell: ({ calls }) => integer(calls), align: 'right' },
          { title: 'Tokens', cell: ({ tokens }) => `~${compact(tokens)}`, align: 'right' },
          { title: 'Cost', cell: (tool) => roughly(tool.costUsd, view), align: 'right' },
        ],
        view.screen,
      ),
    partsTable(session.parts, costUsd, view),
    `Next: ${view.prefix}report, for the same across sessions.`,
  );
}
