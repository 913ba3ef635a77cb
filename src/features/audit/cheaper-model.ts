import { sumBy } from '../../base/collections.ts';
import type { RequestRecord } from '../../logs/record.ts';
import { canonicalModel, claudeGeneration } from '../../pricing/model-id.ts';
import { PRICE_TABLE } from '../../pricing/table.ts';
import { charsPerToken } from '../../pricing/tokens.ts';
import { totalsOf } from '../../pricing/totals.ts';
import type { AuditInput, Saving } from './check.ts';
import type { Transcript } from './transcript.ts';

/** What the client's `sonnet` stands for: the newest one with a price. */
export const SONNET: string = Object.keys(PRICE_TABLE.models)
  .filter((model) => model.startsWith('claude-sonnet-'))
  .reduce((newest, model) =>
    (claudeGeneration(model) ?? 0) > (claudeGeneration(newest) ?? 0) ? model : newest,
  );

export function isAboveSonnet({ model }: RequestRecord): boolean {
  return /^claude-(?:opus|fable|mythos)-/.test(canonicalModel(model));
}

/** The same text sent to Sonnet, whose tokenizer may cut it into more tokens. */
function costOnSonnet(request: RequestRecord, { pricer, now }: AuditInput): number {
  const cost = pricer.cost({ ...request, model: SONNET, at: now, fast: false }) ?? Number.POSITIVE_INFINITY;
  return (cost * charsPerToken(request.model)) / charsPerToken(SONNET);
}

/** A weaker model takes more steps for the same work. */
const EXTRA_WORK = 1.25;

type ModelCase = Saving & { subject: string; costUsd: number };

/** What a conversation's requests above Sonnet cost, and what Sonnet would have saved on them. */
export function onSonnet({ conversation, requests }: Transcript, input: AuditInput): ModelCase[] {
  const dear = requests.filter(
    (request) => isAboveSonnet(request) && input.pricer.cost(request) !== undefined,
  );
  const { costUsd } = totalsOf(dear, input.pricer);
  const usd = costUsd - sumBy(dear, (request) => costOnSonnet(request, input)) * EXTRA_WORK;
  return dear[0] ? [{ conversation, subject: canonicalModel(dear[0].model), costUsd, usd }] : [];
}
