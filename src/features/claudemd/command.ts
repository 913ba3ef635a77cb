import { projectRoot } from '../../base/repository.ts';
import { defineCommand, type Result } from '../../command/command.ts';
import { select } from '../../command/selection.ts';
import { viewOf } from '../../command/view.ts';
import { inScope } from '../../ledger/filter.ts';
import { monthlyRate } from './monthly-cost.ts';
import { reviewInstructions } from './review.ts';
import { renderInstructions } from './view.ts';

export const command = defineCommand({
  usage: '',
  maxArgs: 0,
  options: {},
  examples: ['cco claudemd', 'cco claudemd --json'],
  async run(_input, context): Promise<Result> {
    const { cwd, now, warn } = context;
    const { requests, pricer } = select({ agent: ['claude-code'] }, context);
    const rates = {
      project: monthlyRate(inScope(requests, { project: projectRoot(cwd) }), pricer, now),
      everywhere: monthlyRate(requests, pricer, now),
    };
    const review = await reviewInstructions(cwd, rates, warn);
    return { data: review, text: renderInstructions(review, viewOf(context)) };
  },
});
