import { afterReport } from '../../../quota/files.ts';
import { type Reading, readingOf, WINDOW_NAMES, type WindowName } from '../../../quota/reading.ts';
import type { Series } from '../../../quota/series.ts';
import { claudeAccount, readSeries, unseenMark, updateSeries } from '../../../quota/store.ts';
import { claim } from '../../../store/files.ts';
import type { Payload, Quota } from '../payload.ts';

export const quotaIn = (payload: Payload | undefined, window: WindowName): Quota | undefined =>
  window === '5h' ? payload?.fiveHour : payload?.sevenDay;

/** The stored readings of the window that resets then. A store that cannot be read must not cost the widget. */
export function storedWindow(payload: Payload, window: WindowName, resetsAt: number): Series | undefined {
  try {
    return readSeries(claudeAccount(payload.transcriptPath), { window, resetsAt });
  } catch {
    return undefined;
  }
}

/** Stores what is new since the session's previous payload. A redraw with nothing new touches no file. */
export function recordReadings(payload: Payload, previous: Payload | undefined, now: number): void {
  // The payload does not say when its figures were read, but they come with a response, and so does a cost.
  const isFresh = previous?.costUsd !== undefined && (payload.costUsd ?? 0) > previous.costUsd;
  const readings = WINDOW_NAMES.flatMap((window): Reading | [] => {
    const [quota, before] = [quotaIn(payload, window), quotaIn(previous, window)];
    const isSame = quota?.usedPercent === before?.usedPercent && quota?.resetsAt === before?.resetsAt;
    return ((isFresh || !isSame) && readingOf(window, now, quota?.usedPercent, quota?.resetsAt)) || [];
  });
  for (const reading of readings) {
    const account = claudeAccount(payload.transcriptPath);
    if (updateSeries(account, reading, (known) => afterReport(known, reading, isFresh)))
      claim(unseenMark(account));
  }
}
