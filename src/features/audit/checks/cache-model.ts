import { type Check, type Outcome, tooFew } from '../check.ts';
import { describeRebuilds, rebuildSavings } from '../rebuild-evidence.ts';

export const cacheModel: Check = {
  id: 'cache-model',
  run(input): Outcome {
    const rebuilds = input.rebuilds.filter(({ cause }) => cause === 'model');
    return (
      tooFew(rebuilds) ?? {
        title: 'Cache rebuilt by model switches',
        confidence: 'high',
        method:
          'Each model has its own cache. The saving is what the switches were billed beyond a cache read.',
        ...describeRebuilds(rebuilds),
        fix: {
          summary: 'Choose the model before the first prompt.',
          steps: [
            'Start with "claude --model NAME", or use /model straight after /clear.',
            'For one job on another model, ask for a subagent on that model.',
            'The "opusplan" model switches each time you enter or leave plan mode; so does a skill with a "model:" line.',
          ],
        },
        savings: rebuildSavings(rebuilds, 1),
      }
    );
  },
};
