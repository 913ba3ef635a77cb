import { DAY, MINUTE } from '../base/time.ts';
import type { Calendar } from '../ledger/calendar.ts';
import { duration } from '../terminal/format.ts';
import type { WindowName } from './reading.ts';
import type { WindowStatus } from './status.ts';

export const WINDOW_TITLES: Record<WindowName, string> = { '5h': '5-hour', '7d': 'Weekly' };
export const AGENT_TITLES: Record<WindowStatus['agent'], string> = {
  'claude-code': 'Claude Code',
  codex: 'Codex',
};

export interface Clock {
  now: number;
  calendar: Calendar;
}

/** `21:00`, or `Tue 21:00` from a day away on. */
export function clockTime(at: number, { now, calendar }: Clock): string {
  const [day = '', time] = calendar.minute(at).split(' ');
  return Math.abs(at - now) < DAY ? `${time}` : `${new Date(day).toUTCString().slice(0, 3)} ${time}`;
}

/** A window that is not used up never shows as 100%. */
export function usedText(percent: number): string {
  return `${percent < 100 ? Math.min(99, Math.round(percent)) : Math.round(percent)}%`;
}

export function ageText(readAt: string, now: number): string {
  const age = now - Date.parse(readAt);
  return age < MINUTE ? 'just now' : `${duration(age)} ago`;
}

/** The forecast in a few words, for a table or a narrow pane. */
export function outlookText(status: WindowStatus, clock: Clock): string {
  const { outlook, runsOutAt, projectedPercent } = status;
  if (outlook === 'used-up') return 'used up';
  if (runsOutAt) return `runs out ~${clockTime(Date.parse(runsOutAt), clock)}`;
  return projectedPercent === null ? 'too early to tell' : `lasts (~${usedText(projectedPercent)})`;
}

/** How long work would have to stop. */
export function shortfallText({ runsOutAt, resetsAt }: WindowStatus): string {
  const gap = Date.parse(resetsAt) - Date.parse(runsOutAt ?? resetsAt);
  return `${duration(Math.max(MINUTE, gap))} before the reset`;
}
