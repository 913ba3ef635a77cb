import { printable } from '../../../base/text.ts';
import type { Config } from '../../../store/config.ts';
import { type Size, showFullScreen, windowAround } from '../../../terminal/full-screen.ts';
import type { Screen } from '../../../terminal/screen.ts';
import { pad, truncate } from '../../../terminal/width.ts';
import { CLIENT_MARGIN } from '../draw.ts';
import { linesOf } from '../presets.ts';
import { MAX_LINES } from '../settings.ts';
import { type Choice, choicesFor, type Draft, OFF, shiftWidget } from './choices.ts';
import { preview } from './sample.ts';

const NAME_WIDTH = 16;
const VALUE_WIDTH = 19;
const KEYS = '↑↓ choose   ←→ change   [ ] reorder   Enter save and install   Esc cancel';

const MOVES: Record<string, number> = {
  up: -1,
  k: -1,
  down: 1,
  j: 1,
  pageup: -10,
  pagedown: 10,
  home: -999,
  end: 999,
};
const TURNS: Record<string, number> = { left: -1, h: -1, right: 1, l: 1, space: 1 };
const SHIFTS: Record<string, number> = { '[': -1, ']': 1 };

function choiceRow(choice: Choice, draft: Draft, isCurrent: boolean, { columns, paint }: Screen): string {
  const value = printable(choice.show(draft));
  const about = truncate(printable(choice.about), Math.max(1, columns - NAME_WIDTH - VALUE_WIDTH - 2));
  const own = pad(choice.name, NAME_WIDTH) + pad(isCurrent ? `‹ ${value} ›` : `  ${value}`, VALUE_WIDTH);
  if (isCurrent) return paint.cyan(paint.bold(`› ${own}`)) + about;
  return `  ${choice.isWidget && value === OFF ? paint.dim(own) : own}${paint.dim(about)}`;
}

function frame(
  choices: Choice[],
  current: number,
  draft: Draft,
  now: number,
  screen: Screen,
  rows: number,
): string[] {
  const { columns, paint } = screen;
  const size = { columns: Math.max(1, columns - CLIENT_MARGIN), color: paint.isColorSupported };
  const lines = preview(linesOf(draft.config), draft.config, now, size);
  const rule = paint.dim('─'.repeat(columns));
  const head = [
    `  ${paint.bold('Status line')}  ${paint.dim('with sample figures')}`,
    rule,
    ...Array.from({ length: MAX_LINES }, (_, at) => `  ${lines[at] ?? ''}`),
    rule,
  ];
  const { shown, below } = windowAround(choices, current, rows - head.length - 2);
  const listed = shown.map((choice) => choiceRow(choice, draft, choice === choices[current], screen));
  return [
    ...head,
    ...listed,
    below > 0 ? paint.dim(`  ↓ ${below} more`) : '',
    paint.dim(truncate(`  ${KEYS}`, columns)),
  ];
}

/** Lets the user shape the line. Gives undefined if they cancel. */
export async function pick(
  config: Config,
  otherCommand: string | undefined,
  now: number,
  { paint }: Screen,
): Promise<Draft | undefined> {
  const draft: Draft = { config: { ...config }, other: 'keep' };
  const choices = choicesFor(otherCommand);
  let current = 0;
  let accepted = false;
  await showFullScreen({
    frame: ({ columns, rows }: Size) => frame(choices, current, draft, now, { columns, paint }, rows),
    press(key): boolean {
      current = Math.max(0, Math.min(choices.length - 1, current + (MOVES[key] ?? 0)));
      const choice = choices[current];
      if (TURNS[key]) choice?.turn(draft, TURNS[key]);
      if (SHIFTS[key] && choice?.isWidget) shiftWidget(draft, choice.name, SHIFTS[key]);
      accepted = key === 'return' || key === 'enter';
      return accepted || key === 'escape' || key === 'q';
    },
  });
  return accepted ? draft : undefined;
}
