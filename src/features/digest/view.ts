import { sumBy } from '../../base/collections.ts';
import { cco } from '../../base/mention.ts';
import {
  isUnpriced,
  nothingFound,
  prose,
  type ReportView,
  roughly,
  spent,
  unpricedNote,
} from '../../command/wording.ts';
import { bar, percent, plural } from '../../terminal/format.ts';
import { lines, sections } from '../../terminal/screen.ts';
import { table } from '../../terminal/table.ts';
import { type Digest, type DigestPart, type DigestPartName, FAIR_REQUESTS } from './digest.ts';

const PARTS: Record<DigestPartName, { title: string; meaning: string; command: string }> = {
  readPrecision: { title: 'Read precision', meaning: 'of files read were used', command: 'shield' },
  editRatio: { title: 'Edit ratio', meaning: 'of files opened were edited', command: 'pack TASK' },
  searchAccuracy: { title: 'Search accuracy', meaning: 'of searches had a match', command: 'anatomy' },
  focus: { title: 'Focus', meaning: 'of reads were not repeats', command: 'audit repeated-reads' },
  cacheUse: { title: 'Cache use', meaning: 'of input came from cache', command: 'audit' },
};

const lostPoints = ({ score, weight }: DigestPart): number => (100 - (score ?? 100)) * weight;

function spendLine(digest: Digest, view: ReportView): string {
  const spend = `${spent(digest, view)} for ${plural(digest.sessions, 'session')}`;
  if (isUnpriced(digest)) return `${spend}.`;
  const { wasteUsd, savedUsd } = digest;
  const waste = wasteUsd > 0 ? `; waste ${roughly(wasteUsd, view)}` : '';
  const saved =
    savedUsd === 0 ? '' : `; cco ${savedUsd > 0 ? 'saved' : 'cost'} ${roughly(Math.abs(savedUsd), view)} net`;
  return `${spend}${waste}${saved}.`;
}

function comparison(previous: Digest, view: ReportView): string {
  if (previous.grade === null) return 'The period before has nothing to compare with.';
  const cost = isUnpriced(previous) ? '' : `${view.money(previous.costUsd)} for `;
  return `The period before: ${previous.grade} (${previous.score}), ${cost}${plural(previous.sessions, 'session')}.`;
}

/** `askedTo` is the day on which the period would end, had there been work in it. */
export function renderDigest(
  digest: Digest & { days: number; to: string; previous: Digest },
  askedTo: string,
  view: ReportView,
): string {
  const { days, to, previous, grade, score, parts, requests } = digest;
  if (requests === 0) return nothingFound(view);
  if (grade === null) {
    const why = `No grade for the ${plural(days, 'day')} to ${to}: no file was read, edited or searched for.`;
    return lines(
      view.screen.paint.bold(prose(why, view)),
      prose(spendLine(digest, view), view),
      unpricedNote(digest.unpricedModels, view),
    );
  }
  const change = (part: DigestPart): string => {
    const before = previous.parts.find(({ name }) => name === part.name)?.score ?? null;
    if (before === null || part.score === null) return '';
    return `${part.score > before ? '+' : ''}${part.score - before}`;
  };
  const [weakest] = [...parts].sort((a, b) => lostPoints(b) - lostPoints(a));
  return sections(
    lines(
      view.screen.paint.bold(`Grade ${grade} (${score} of 100) for the ${plural(days, 'day')} to ${to}`),
      to !== askedTo &&
        prose(
          `These are your last busy days; the ${plural(days, 'day')} to ${askedTo} had no request.`,
          view,
        ),
      requests < FAIR_REQUESTS &&
        prose(`With only ${plural(requests, 'request')}, the grade means little.`, view),
      prose(spendLine(digest, view), view),
      prose(comparison(previous, view), view),
      unpricedNote(digest.unpricedModels, view),
    ),
    table(
      parts,
      [
        { title: 'Part', cell: ({ name }) => PARTS[name].title },
        { title: 'Score', cell: (part) => String(part.score ?? '-'), align: 'right' },
        {
          title: '',
          cell: (part) => (part.score === null ? '' : bar(part.score / 100, 10)),
          optional: true,
          paint: view.screen.paint.cyan,
        },
        { title: previous.grade ? 'Change' : '', cell: change, align: 'right' },
        {
          title: '',
          cell: ({ name, share }) =>
            share === null ? 'nothing to measure' : `${percent(share)} ${PARTS[name].meaning}`,
        },
      ],
      view.screen,
    ),
    weakest &&
      sumBy(parts, lostPoints) > 0 &&
      prose(
        `Next: ${cco(PARTS[weakest.name].command)}, as ${PARTS[weakest.name].title.toLowerCase()} lost the most points`,
        view,
      ),
  );
}
