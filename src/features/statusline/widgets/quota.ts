import { DAY } from '../../../base/time.ts';
import { BLOCK_MS } from '../../../ledger/blocks.ts';
import { percent } from '../../../terminal/format.ts';
import type { Facts } from '../facts.ts';
import { paceOf, type Span, workingSpans } from '../pace.ts';
import type { Quota } from '../payload.ts';
import { type Reading, toneOfShare, type Widget, type Widgets } from '../widget.ts';

type Window = 'fiveHour' | 'sevenDay';

const LENGTH: Record<Window, number> = { fiveHour: BLOCK_MS, sevenDay: 7 * DAY };

/** `21:00`, or `Tue 21:00` from a day ahead on. */
export function clockTime(at: number, { calendar, now }: Facts): string {
  const [day = '', time] = calendar().minute(at).split(' ');
  return at - now < DAY ? `${time}` : `${new Date(day).toUTCString().slice(0, 3)} ${time}`;
}

/** Once its window has reset, a figure is no longer true. */
function current(window: Window, { payload, now }: Facts): Quota | undefined {
  const quota = payload[window];
  return quota?.resetsAt !== undefined && quota.resetsAt <= now ? undefined : quota;
}

function usage(window: Window, label: string, about: string, priority: number): Widget {
  return {
    about,
    priority,
    read(facts): Reading | undefined {
      const quota = current(window, facts);
      if (!quota) return undefined;
      const { usedPercent: value, resetsAt } = quota;
      const note = resetsAt ? `${facts.glyphs.until} ${clockTime(resetsAt, facts)}` : undefined;
      return { label, text: percent(value / 100), note, value, tone: toneOfShare(value / 100) };
    },
  };
}

function pace(window: Window, label: string, about: string, priority: number): Widget {
  return {
    about,
    priority,
    read(facts): Reading | undefined {
      const quota = current(window, facts);
      if (!quota?.resetsAt || quota.usedPercent >= 100) return undefined;
      const whole: Span = [quota.resetsAt - LENGTH[window], quota.resetsAt];
      const hours = facts.config['statusline.workHours'];
      const working = hours ? workingSpans(whole, hours, facts.calendar()) : [];
      // Someone at work outside their hours is measured by the clock.
      const found =
        paceOf(quota.usedPercent, working, facts.now) ?? paceOf(quota.usedPercent, [whole], facts.now);
      if (!found) return undefined;
      const { projectedPercent: value, runsOutAt } = found;
      if (runsOutAt === undefined)
        return { label, text: 'lasts', note: `(~${percent(value / 100)})`, value, tone: 'good' };
      return { label, text: `out ~${clockTime(runsOutAt, facts)}`, value, tone: 'warn' };
    },
  };
}

export const quotaWidgets: Widgets = {
  'quota-5h': usage('fiveHour', '5h', 'The 5-hour quota used, and when it resets', 70),
  'quota-7d': usage('sevenDay', '7d', 'The 7-day quota used, and when it resets', 46),
  'pace-5h': pace('fiveHour', '5h', 'Whether the 5-hour quota will last', 42),
  'pace-7d': pace('sevenDay', '7d', 'Whether the 7-day quota will last', 36),
};
