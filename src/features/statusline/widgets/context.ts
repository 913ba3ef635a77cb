import { sumBy } from '../../../base/collections.ts';
import { bar, compact, percent } from '../../../terminal/format.ts';
import type { Facts } from '../facts.ts';
import type { ContextUse } from '../sources/context.ts';
import type { Glyphs } from '../style/glyphs.ts';
import { type Reading, type Tone, toneOfShare, type Widget, type Widgets } from '../widget.ts';

const BAR_CELLS = 10;

/** The mark stands between two cells, so it hides none of the filling. */
export function contextBar({ tokens, limit, mark }: ContextUse, glyphs: Glyphs, cells = BAR_CELLS): string {
  const filled = bar(tokens / limit, cells, glyphs.full, glyphs.empty);
  if (!mark) return filled;
  const at = Math.max(1, Math.round((mark.tokens / limit) * cells));
  return filled.slice(0, at) + glyphs.mark + filled.slice(at);
}

/** A fold needs no attention, so only the limit or a compaction raises the colour. */
export function contextTone({ tokens, limit, mark }: ContextUse, calm?: Tone): Tone {
  return toneOfShare(tokens / (mark?.kind === 'compact' ? mark.tokens : limit), calm);
}

function ofContext(
  about: string,
  priority: number,
  read: (use: ContextUse, facts: Facts) => Reading,
): Widget {
  return {
    about,
    priority,
    read(facts): Reading | undefined {
      const use = facts.context();
      return use && { tone: contextTone(use), value: (use.tokens / use.limit) * 100, ...read(use, facts) };
    },
  };
}

export const contextWidgets: Widgets = {
  context: ofContext('The context as a bar, with the fold or compaction mark', 100, (use, { glyphs }) => ({
    text: `${contextBar(use, glyphs)} ${percent(use.tokens / use.limit)}`,
    tone: contextTone(use, 'good'),
  })),
  'context-percent': ofContext('The context as a percentage', 95, ({ tokens, limit }) => ({
    label: 'ctx',
    text: percent(tokens / limit),
  })),
  'context-tokens': ofContext('The context in tokens', 45, ({ tokens, limit }) => ({
    text: compact(tokens),
    note: `of ${compact(limit)}`,
    value: tokens,
  })),
  'context-left': ofContext('Tokens left until the mark, or the limit', 45, ({ tokens, limit, mark }) => {
    const ahead = mark && mark.tokens > tokens ? mark : undefined;
    const value = Math.max(0, (ahead?.tokens ?? limit) - tokens);
    return { text: ahead ? `~${compact(value)} to ${ahead.kind}` : `${compact(value)} left`, value };
  }),
  tokens: {
    about: "The session's tokens in and out, with the cached ones",
    priority: 18,
    read({ session }): Reading | undefined {
      const sums = session()?.sums;
      if (!sums?.requests) return undefined;
      const input = sums.inputTokens + sums.cacheReadTokens + sums.cacheWriteTokens;
      return {
        text: `${compact(input)} in ${compact(sums.outputTokens)} out`,
        value: input + sums.outputTokens,
        tone: 'muted',
      };
    },
  },
  speed: {
    about: 'Output tokens a second, over the last five responses',
    priority: 12,
    read({ session }): Reading | undefined {
      const timed = session()?.timings ?? [];
      const seconds = sumBy(timed, ({ askedAt, doneAt }) => doneAt - askedAt) / 1000;
      if (seconds <= 0) return undefined;
      const value = sumBy(timed, ({ tokens }) => tokens) / seconds;
      return { text: `${compact(value)} tok/s`, value, tone: 'muted' };
    },
  },
};
