import { type Check, type Outcome, tooFew } from '../check.ts';
import { describeRebuilds, rebuildSavings } from '../rebuild-evidence.ts';

export const cachePrompt: Check = {
  id: 'cache-prompt',
  run(input): Outcome {
    const rebuilds = input.rebuilds.filter(({ cause }) => cause === 'system' || cause === 'messages');
    return (
      tooFew(rebuilds) ?? {
        title: 'Cache rebuilt by prompt changes',
        confidence: 'low',
        method:
          'The API named the cause, and the extra cost is as billed. The logs do not say what made the change, ' +
          'so half is counted.',
        ...describeRebuilds(rebuilds),
        fix: {
          summary: 'Leave a long session running, with its set-up unchanged.',
          steps: [
            'Do not quit and resume a long session: a restarted client may build a different system prompt.',
            'Change the output style, fast mode or --append-system-prompt only at the start of a session.',
            'If you did neither at the times shown, run "claude update": the client made the change.',
          ],
        },
        savings: rebuildSavings(rebuilds, 0.5),
      }
    );
  },
};
