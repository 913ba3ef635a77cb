import type { Digest, DigestPart, DigestPartName } from '../analysis/digest.ts';
import { sumBy } from '../base/collections.ts';
import { prose, roughly, unpricedNote, type View } from './analysis.ts';
import { bar, percent, plural } from './format.ts';
import { lines, sections } from './screen.ts';
import { table } from './table.ts';

const PARTS: Record<DigestPartName, { title: string; meaning: string; command: string }> = {
  readPrecision: { title: 'Read precision', meaning: 'of files read were used', command: 'shield' },
  editRatio: { title: 'Edit ratio', meaning: 'of files opened were edited', command: 'pack TASK' },
  searchAccuracy: { title: 'Search accuracy', meaning: 'of searches had a match', command: 'anatomy' },
  focus: { title: 'Focus', meaning: 'of reads were not repeats', command: 'report' },
  cacheUse: { title: 'Cache use', meaning: 'of input came from cache', command: 'audit' },
};

const lostPoints = ({ score, weight }: DigestPart): number => (100 - (score ?? 100)) * weight;

export function renderDigest(
  digest: Digest & { days: number; to: string; previous: Digest },
  view: View,
): string {
  const { days, to, previous, grade, score, parts } = digest;
  if (grade === null)
    return prose(`No Claude Code requests to grade. ${view.prefix}sources shows where cco looked.`, view);
  const change = (part: DigestPart): string => {
    const before = previous.parts.find(({ name }) => name === part.name)?.score ?? null;
    if (before === null || part.score === null) return '';
    return `${part.score > before ? '+' : ''}${part.score - before}`;
  };
  const [weakest] = [...parts].sort((a, b) => lostPoints(b) - lostPoints(a));
  return sections(
    lines(
      view.screen.paint.bold(`Grade ${grade} (${score} of 100) for the ${plural(days, 'day')} to ${to}`),
      prose(
        `${view.money(digest.costUsd)} in ${plural(digest.sessions, 'session')}; waste ${roughly(digest.wasteUsd, view)}; saved by cco ${roughly(digest.savedUsd, view)}.`,
        view,
      ),
      previous.grade === null
        ? 'The period before has nothing to compare with.'
        : prose(
            `The period before: ${previous.grade} (${previous.score}), ${view.money(previous.costUsd)} in ${plural(previous.sessions, 'session')}.`,
            view,
          ),
      unpricedNote(digest.unpricedModels, view),
    ),
    table(
      parts,
      [
        { title: 'Part', cell: ({ name }) => PARTS[name].title },
        { title: 'Score', cell: (part) => String(part.score ?? '-'), align: 'right' },
        { title: '', cell: (part) => (part.score === null ? '' : bar(part.score / 100, 10)), optional: true },
        { title: previous.grade ? 'Change' : '', cell: change, align: 'right' },
        {
          title: '',
          cell: ({ name, share }) =>
            share === null ? 'nothing to measure' : `${percent(share)} ${PARTS[name].meaning}`,
          shrink: 'start',
        },
      ],
      view.screen,
    ),
    weakest &&
      sumBy(parts, lostPoints) > 0 &&
      prose(
        `Next: ${view.prefix}${PARTS[weakest.name].command}, as ${PARTS[weakest.name].title.toLowerCase()} lost the most points.`,
        view,
      ),
  );
}
