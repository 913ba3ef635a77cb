import { win32 } from 'node:path';
import { printable } from '../../base/text.ts';
import type { Calendar } from '../../ledger/calendar.ts';
import type { Money } from '../../terminal/currency.ts';
import type { Screen } from '../../terminal/screen.ts';
import { type Glyphs, markedCost } from '../statusline/index.ts';
import type { WatchedSession } from './summary.ts';

/** What one frame is drawn with. */
export interface Canvas extends Screen {
  now: number;
  money: Money;
  calendar: Calendar;
  glyphs: Glyphs;
}

export const isAscii = ({ glyphs }: Canvas): boolean => glyphs.full === '#';

export const timeOfDay = (at: number, { calendar }: Canvas): string => calendar.minute(at).slice(-5);

export const projectName = ({ project }: WatchedSession): string =>
  printable(win32.basename(project) || project || '?');

/** A path in the project, without the project's own. */
export function withinProject(text: string, { folder: project }: WatchedSession): string {
  return project ? text.replaceAll(`${project}/`, '').replaceAll(`${project}\\`, '') : text;
}

export function costText(
  { costUsd, unpricedModels }: Pick<WatchedSession, 'costUsd' | 'unpricedModels'>,
  { money }: Canvas,
): string {
  return markedCost({ usd: costUsd, unpriced: unpricedModels.length }, money);
}
