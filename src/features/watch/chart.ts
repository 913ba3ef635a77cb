import type { WatchedSession } from './summary.ts';

const LEVELS = ' ▁▂▃▄▅▆▇█';
const ASCII_LEVELS = ' ...:::##';

/** The cost in each of `count` equal steps that end at `end`. */
export function costInSteps(
  { costByMinute }: WatchedSession,
  end: number,
  stepMs: number,
  count: number,
): number[] {
  const steps: number[] = Array(count).fill(0);
  for (const { at, costUsd } of costByMinute) {
    const index = count - 1 - Math.floor(Math.max(0, end - at) / stepMs);
    if (index >= 0) steps[index] = (steps[index] ?? 0) + costUsd;
  }
  return steps;
}

/** Upright bars, the top row first. Any value above zero shows. */
export function columnChart(values: number[], top: number, rows: number, ascii: boolean): string[] {
  const levels = ascii ? ASCII_LEVELS : LEVELS;
  const eighths = values.map((value) => (value > 0 ? Math.max(1, Math.round((value / top) * rows * 8)) : 0));
  return Array.from({ length: rows }, (_, row) =>
    eighths.map((height) => levels[Math.max(0, Math.min(8, height - (rows - 1 - row) * 8))]).join(''),
  );
}
