import { sumBy } from '../../../base/collections.ts';
import { cco } from '../../../base/mention.ts';
import { type Check, costliestSubjects, type Outcome, tooFew } from '../check.ts';

/** The client's own system prompt and tools stay below this. */
const CLIENT_TOKENS = 30_000;
const MIN_EXCESS_TOKENS = 5000;

/** For what the logs do not itemise: older clients record neither MCP definitions nor instruction files. */
export const largePrefix: Check = {
  id: 'large-prefix',
  run({ transcripts }): Outcome {
    const starts = transcripts.flatMap(({ conversation, project, start, prefix }) => {
      if (!start) return [];
      const excess = start.tokens - CLIENT_TOKENS - sumBy(prefix, ({ tokens }) => tokens);
      const usd = (start.costUsd * excess) / start.tokens / 4;
      return excess < MIN_EXCESS_TOKENS ? [] : { conversation, subject: project, ...start, excess, usd };
    });
    const mean = (all: typeof starts, key: 'tokens' | 'excess'): number =>
      Math.round(sumBy(all, (one) => one[key]) / all.length);
    return (
      tooFew(starts) ?? {
        title: 'Sessions that start large',
        confidence: 'low',
        method:
          "From each first request, the prompt, the parts that the logs name and 30k tokens for the client's own " +
          'use are taken off. A quarter of the carried cost of the rest is counted.',
        evidence: [
          { label: 'Sessions that start large', value: starts.length, unit: 'count' },
          {
            label: 'Mean size before the prompt',
            value: mean(starts, 'tokens'),
            unit: 'tokens',
            estimated: true,
          },
          {
            label: 'Not itemised in the logs',
            value: mean(starts, 'excess'),
            unit: 'tokens',
            estimated: true,
          },
        ],
        examples: costliestSubjects(starts, (_, all) => ({
          note: `${all.length}× at the start`,
          tokens: mean(all, 'tokens'),
        })),
        fix: {
          summary: 'See what fills it with /context, and switch off what you do not use.',
          steps: [
            'Type /context in a new session in each project shown.',
            `If MCP tools lead, disable servers in /mcp; if agents do, disable their plugins in /plugin; if memory files do, run "${cco('claudemd')}".`,
          ],
        },
        savings: starts,
      }
    );
  },
};
