import { cco } from '../../../base/mention.ts';
import { type Check, type Outcome, tooFew } from '../check.ts';
import { above, describeThinking, LEAST_EFFORT, thinkingGauge, thinkingIn } from '../lower-effort.ts';
import { canRunModule } from '../setup.ts';

export const subagentEffort: Check = {
  id: 'subagent-effort',
  gauge: thinkingGauge(true),
  run(input): Outcome {
    // The client has no setting of its own for this.
    if (!canRunModule(input.setup)) return 'nothing-found';
    const high = above(LEAST_EFFORT, thinkingIn(input, true));
    return (
      tooFew(high) ?? {
        title: 'Subagents at a high effort level',
        tradeOff:
          'This trades quality for cost: a subagent that thinks less may search or review less thoroughly.',
        ...describeThinking(high),
        fix: {
          summary: `Hold subagents to ${LEAST_EFFORT} effort.`,
          steps: [
            `Run "${cco(`config set subagents.effort ${LEAST_EFFORT}`)}". The main conversation keeps its effort.`,
          ],
          config: [{ key: 'subagents.effort', value: LEAST_EFFORT }],
          done:
            input.setup.config['subagents.effort'] === 'low'
              ? 'Applied: subagents.effort is low.'
              : undefined,
        },
      }
    );
  },
};
