import { sumBy } from '../../../base/collections.ts';
import { onSonnet, SONNET } from '../cheaper-model.ts';
import { type Check, costliestSubjects, type Outcome, tooFew } from '../check.ts';

export const subagentModel: Check = {
  id: 'subagent-model',
  run(input): Outcome {
    const readers = input.transcripts
      .filter(({ isSubagent, results }) => isSubagent && !results.some(({ action }) => action === 'edit'))
      .flatMap((transcript) => onSonnet(transcript, input));
    return (
      tooFew(readers) ?? {
        title: 'Read-only subagents on the top models',
        confidence: 'medium',
        method: `Subagent runs that edited nothing are priced on ${SONNET}, with a quarter more work.`,
        evidence: [
          { label: 'Read-only runs above Sonnet', value: readers.length, unit: 'count' },
          { label: 'They cost', value: sumBy(readers, ({ costUsd }) => costUsd), unit: 'usd' },
        ],
        examples: costliestSubjects(readers, (_, all) => ({ note: `${all.length}× a read-only run` })),
        fix: {
          summary: 'Make Sonnet the default for subagents.',
          steps: [
            'Set CLAUDE_CODE_SUBAGENT_MODEL to "sonnet" under "env" in your settings. It also moves subagents that edit; a call that names a model keeps it.',
            'The built-in Explore agent ignores that default. Add to CLAUDE.md: "Start Explore agents with model sonnet."',
          ],
          settings: [{ path: ['env', 'CLAUDE_CODE_SUBAGENT_MODEL'], value: 'sonnet' }],
        },
        savings: readers,
      }
    );
  },
};
