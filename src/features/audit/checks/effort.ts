import type { Check, Outcome } from '../check.ts';
import { above, describeThinking, nextLevelDown, thinkingGauge, thinkingIn } from '../lower-effort.ts';
import { rankOf } from '../thinking.ts';

export const effort: Check = {
  id: 'effort',
  gauge: thinkingGauge(false),
  run(input): Outcome {
    const all = thinkingIn(input, false);
    const level = nextLevelDown(all);
    const high = above(level, all);
    if (high.length === 0) return 'nothing-found';
    const chosen = rankOf(input.setup.client.effortLevel);
    return {
      title: 'Thinking at a high effort level',
      tradeOff:
        'This trades quality for cost: with less thinking, the model makes more mistakes on hard problems.',
      ...describeThinking(high),
      fix: {
        summary: `Make ${level} the default effort, and raise it for hard problems.`,
        steps: [
          `Set "effortLevel" to "${level}" in your settings.`,
          'For a hard task, raise it with /effort.',
        ],
        settings: [{ path: ['effortLevel'], value: level }],
        done:
          chosen >= 0 && chosen < rankOf(level) ? 'Applied: your settings name a lower effort.' : undefined,
      },
    };
  },
};
