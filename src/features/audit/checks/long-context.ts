import { groupBy, sumBy } from '../../../base/collections.ts';
import { cco } from '../../../base/mention.ts';
import type { RequestRecord } from '../../../logs/record.ts';
import { totalsOf } from '../../../pricing/totals.ts';
import { contextTokens } from '../../../pricing/usage.ts';
import { type Check, costliest, type Outcome, tooFew } from '../check.ts';

const peakOf = (requests: RequestRecord[]): number =>
  requests.reduce((peak, request) => Math.max(peak, contextTokens(request)), 0);

export const longContext: Check = {
  id: 'long-context',
  run({ requests, transcripts, pricer, spendUsd, longTokens }): Outcome {
    const long = requests.filter((request) => contextTokens(request) > longTokens);
    const { costUsd } = totalsOf(long, pricer);
    return (
      tooFew(long) ?? {
        title: 'Long contexts, paid on every request',
        confidence: 'medium',
        method:
          'Your logs are replayed with old tool output folded out at fold.atTokens. The saving is net of the ' +
          'cache rewrite after each fold and of fetching some of that output again.',
        evidence: [
          {
            label: `Requests above ${Math.round(longTokens / 1000)}k tokens`,
            value: long.length,
            unit: 'count',
          },
          { label: 'They cost', value: costUsd, unit: 'usd' },
          { label: 'Share of the spend', value: spendUsd && costUsd / spendUsd, unit: 'share' },
          { label: 'Largest context', value: peakOf(long), unit: 'tokens' },
        ],
        examples: costliest(
          [...groupBy(long, ({ sessionId }) => sessionId)].map(([sessionId, own]) => ({
            subject: own[0]?.project ?? '',
            note: `${own.length} long requests`,
            sessionId,
            tokens: peakOf(own),
            costUsd: sumBy(own, (request) => pricer.cost(request) ?? 0),
          })),
        ),
        fix: {
          summary: 'Fold old tool output away, and /clear between tasks.',
          steps: [
            `Run "${cco('fold on')}", then "${cco('doctor')}" to check that your client can fold.`,
            'If it cannot, set CLAUDE_CODE_AUTO_COMPACT_WINDOW to 200000 under "env" in your settings: the client then summarises earlier.',
            'Type /clear when you turn to an unrelated task.',
          ],
        },
        savings: transcripts.map(({ conversation, foldSavingUsd }) => ({ conversation, usd: foldSavingUsd })),
      }
    );
  },
};
