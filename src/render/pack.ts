import { printable } from '../base/text.ts';
import type { Pack, PackFile } from '../project/pack/pack.ts';
import { fileTable, rootNote, tokenCell } from './file-list.ts';
import { compact, plural } from './format.ts';
import { lines, type Screen, sections } from './screen.ts';

function renderFiles(title: string, files: PackFile[], screen: Screen): string | false {
  return fileTable(
    title,
    files,
    [
      { title: 'offset', cell: ({ offset }) => String(offset), align: 'right' },
      { title: 'limit', cell: ({ limit }) => String(limit), align: 'right' },
      { title: 'tokens', cell: ({ tokens }) => tokenCell(tokens), align: 'right' },
      { title: 'why', cell: ({ reason }) => reason, shrink: 'start', paint: (text) => screen.paint.dim(text) },
    ],
    screen,
  );
}

export function renderPack({ root, budgetTokens, tokens, files, tests }: Pack, cwd: string, screen: Screen): string {
  if (files.length + tests.length === 0) {
    return lines(`No file in ${printable(root)} matches the task.`, 'Try words that the code would use, or get a map: cco anatomy');
  }
  const within = files.filter(({ overBudget }) => !overBudget);
  const [next] = files.slice(within.length);
  const headline = `${plural(within.length, 'file')}, best first: ~${compact(tokens)} tokens of a ${compact(budgetTokens)} budget`;
  return sections(
    lines(screen.paint.bold(files.length > 0 ? headline : 'Only tests match the task'), rootNote(root, cwd)),
    lines(
      renderFiles('File', within, screen),
      next && `${files.length - within.length} more past the budget, from ${printable(next.path)} (${tokenCell(next.tokens)}) on`,
    ),
    renderFiles('Related tests', tests, screen),
    within.length > 1 && 'Read from the top, by offset and limit, and stop when you have enough.',
  );
}
