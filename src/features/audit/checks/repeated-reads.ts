import { sumBy } from '../../../base/collections.ts';
import { cco } from '../../../base/mention.ts';
import { type Check, costliestSubjects, type Outcome, savingsOf, tooFew } from '../check.ts';
import { isRepeatedRead } from '../results.ts';

export const repeatedReads: Check = {
  id: 'repeated-reads',
  run({ transcripts }): Outcome {
    const repeats = transcripts
      .flatMap(({ results }) => results)
      .filter(isRepeatedRead)
      .map((read) => ({
        ...read,
        tokens: Math.round(read.tokens * read.repeatedShare),
        costUsd: read.costUsd * read.repeatedShare,
      }));
    const tokensOf = (all: typeof repeats): number => sumBy(all, ({ tokens }) => tokens);
    return (
      tooFew(repeats) ?? {
        title: 'Files read again and again',
        confidence: 'medium',
        method:
          'Half the carried cost of lines that an earlier Read had already delivered, with no compaction in between.',
        evidence: [
          { label: 'Reads that mostly repeated', value: repeats.length, unit: 'count' },
          { label: 'Delivered again', value: tokensOf(repeats), unit: 'tokens', estimated: true },
          {
            label: 'Carried cost',
            value: sumBy(repeats, ({ costUsd }) => costUsd),
            unit: 'usd',
            estimated: true,
          },
        ],
        examples: costliestSubjects(repeats, (_, all) => ({
          note: `${all.length}× again`,
          tokens: tokensOf(all),
        })),
        fix: {
          summary: 'Keep the read cache on, and stop reads that only confirm an edit.',
          steps: [
            `Run "${cco('doctor')}" to check that the hooks are active: they answer a repeated Read of an unchanged file.`,
            'Add to CLAUDE.md: "After an edit, do not read the file again; if you must, read only the changed range."',
          ],
        },
        savings: savingsOf(repeats, 0.5),
      }
    );
  },
};
