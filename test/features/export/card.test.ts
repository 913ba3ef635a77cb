import { expect, it } from 'vitest';
import { summarize } from '../../../src/features/export/summary.ts';
import { renderCard } from '../../../src/features/export/views/card.ts';
import { money } from '../../../src/terminal/format.ts';
import { ClaudeLog } from '../../support/claude-log.ts';
import { ccoJson } from '../../support/cli.ts';

it("says what cco saved, or else what fixes would have, with the audit's period and warning", () => {
  new ClaudeLog().reply({ output: 200_000 });
  const snapshot = ccoJson(['export', 'json']);
  const summary = summarize(snapshot);
  const card = (savedUsd: number, audit: object) =>
    renderCard({ ...summary, totals: { ...summary.totals, savedUsd } }, money, {
      ...snapshot.audit,
      ...audit,
    });
  expect(card(1, { savingUsd: 2 })).toContain('>~$1.00 saved by cco, 25% off the bill<');
  expect(card(-0.01, { savingUsd: 2 })).toContain('>Fixes would have saved ~$2.00 of it<');
  expect(
    card(0, { savingUsd: 1, spendUsd: 2, period: { days: 30 }, findings: [{ tradeOff: 'Worse.' }] }),
  ).toContain('>Fixes would have saved ~$1.00 of $2.00 in 30 days, partly at a cost in quality<');
  expect(card(0, { savingUsd: 0 })).not.toContain('saved');
});
