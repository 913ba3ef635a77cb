import { DAY, HOUR } from '../base/time.ts';

/** The two windows in which a subscription's use is limited. */
export const WINDOW_NAMES = ['5h', '7d'] as const;
export type WindowName = (typeof WINDOW_NAMES)[number];

export const WINDOW_MS: Record<WindowName, number> = { '5h': 5 * HOUR, '7d': 7 * DAY };

/** What the service said of one window at one moment. Times are in milliseconds. */
export interface Reading {
  window: WindowName;
  at: number;
  percent: number;
  resetsAt: number;
}

/** The request that crosses the limit is still served, so a window can end a little past 100. */
const MAX_PERCENT = 110;
/** Allows for a clock that is wrong, and for a reset that was rounded up. */
const RESET_SLACK_MS = 2 * HOUR;

/** Some clients have sent a time in the place of the share. */
export function isPercentage(value: unknown): value is number {
  return typeof value === 'number' && value >= 0 && value <= MAX_PERCENT;
}

/** Undefined unless the share is a percentage, and the reset is ahead by no more than the window's length. */
export function readingOf(
  window: WindowName,
  at: number,
  percent: unknown,
  resetsAt: number | undefined,
): Reading | undefined {
  if (!isPercentage(percent) || resetsAt === undefined) return undefined;
  const isOpen = resetsAt > at && resetsAt <= at + WINDOW_MS[window] + RESET_SLACK_MS;
  return isOpen ? { window, at, percent, resetsAt } : undefined;
}
