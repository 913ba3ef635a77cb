import { sumBy } from '../../../base/collections.ts';
import { cco } from '../../../base/mention.ts';
import { LEAN_TOKENS } from '../../claudemd/index.ts';
import { type Check, costliestSubjects, type Outcome, tooFew } from '../check.ts';

export const instructions: Check = {
  id: 'instructions',
  run({ transcripts }): Outcome {
    const large = transcripts
      .flatMap(({ prefix }) => prefix)
      .filter(({ kind, tokens }) => kind === 'instructions' && tokens > LEAN_TOKENS);
    const largest = (all: typeof large): number =>
      all.reduce((most, { tokens }) => Math.max(most, tokens), 0);
    return (
      tooFew(large) ?? {
        title: 'Long CLAUDE.md files in every request',
        confidence: 'medium',
        method:
          'Half the carried cost of what each file has beyond 2,500 tokens. Where a log does not record the ' +
          'files, they are taken as they are on disk today.',
        evidence: [
          { label: 'Times a long file was loaded', value: large.length, unit: 'count' },
          { label: 'Largest file', value: largest(large), unit: 'tokens', estimated: true },
          {
            label: 'Carried cost',
            value: sumBy(large, ({ costUsd }) => costUsd),
            unit: 'usd',
            estimated: true,
          },
        ],
        examples: costliestSubjects(large, (_, all) => ({
          note: `loaded ${all.length}×`,
          tokens: largest(all),
        })),
        fix: {
          summary: 'Trim them, and load the rest only when it is needed.',
          steps: [
            `Run "${cco('claudemd')}" in the project for the lines to cut.`,
            'Move rules for one part of the code to .claude/rules/NAME.md with a "paths:" list, and procedures to skills.',
          ],
        },
        savings: large.map(({ conversation, costUsd, tokens }) => ({
          conversation,
          usd: (costUsd * (1 - LEAN_TOKENS / tokens)) / 2,
        })),
      }
    );
  },
};
