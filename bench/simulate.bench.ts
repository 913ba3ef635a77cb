import { join, relative, sep } from 'node:path';
import { groupBy, sumBy } from '../src/base/collections.ts';
import type { REFETCH } from '../src/features/fold/policy.ts';
import { type Conversation, conversationOf } from '../src/features/simulate/conversation.ts';
import { folding } from '../src/features/simulate/cutters.ts';
import { replay } from '../src/features/simulate/replay.ts';
import { simulate } from '../src/features/simulate/simulate.ts';
import { findClaudeLogs } from '../src/logs/claude/discover.ts';
import { readRequests } from '../src/logs/claude/read-requests.ts';
import { readThreads } from '../src/logs/claude/read-threads.ts';
import { createPricer, type Pricer } from '../src/pricing/pricer.ts';
import { totalsOf } from '../src/pricing/totals.ts';
import { type Config, defaultConfig } from '../src/store/config.ts';
import { report, unpackCorpus } from './support.ts';

const root = join(unpackCorpus(), 'claude', 'projects');
const files = findClaudeLogs([root]);
const requests = readRequests(files);
const owners = new Map(requests.map(({ id, file }) => [id, file]));
const threads = files.flatMap((file) => readThreads(file));
const config = defaultConfig();
const listPrices = createPricer(config);

/** Every request at the prices of one model. */
function pricedAs(model: string): Pricer {
  return {
    ...listPrices,
    cost: (usage) => listPrices.cost({ ...usage, model, at: Date.now() }),
    rates: (query, tokens) => listPrices.rates({ ...query, model, at: Date.now() }, tokens),
  };
}

interface Variant {
  settings?: Partial<Config>;
  pricer?: Pricer;
  charges?: Partial<Pick<Conversation, 'flat' | 'needs'>>;
}

function foldPercent({ settings, pricer = listPrices, charges }: Variant): number {
  const saved = sumBy(threads, (thread) => {
    const conversation = conversationOf(thread, ({ id }) => owners.get(id) === thread.file, pricer);
    return replay(
      { ...conversation, ...charges },
      folding({ ...config, ...settings }, pricer, conversation.turns),
    ).savedUsd;
  });
  return (100 * saved) / totalsOf(requests, pricer).costUsd;
}

const whole = simulate(requests, listPrices, config);
report(`Projected saving, net, of $${whole.billedUsd.toFixed(2)}`, whole.savedPercent, '%', { min: 20 });
for (const { id, enabled, times, savedPercent } of whole.mechanisms) {
  report(`  ${id} (${enabled ? `${times} times` : 'off'})`, savedPercent, '%');
}
report("The client's own summary at the same size", whole.clientSummary.savedPercent, '%');

console.log('By project, of those billed $10 or more');
for (const [name, own] of groupBy(requests, ({ file }) => relative(root, file).split(sep)[0] ?? '')) {
  const { billedUsd, savedPercent } = simulate(own, listPrices, config);
  if (billedUsd >= 10) report(`  ${name.slice(-45)} ($${billedUsd.toFixed(0)})`, savedPercent, '%');
}

const flat = (times: number): typeof REFETCH => ({ requests: 3 * times, tokens: 15_000 * times });
const VARIANTS: Record<string, Variant> = {
  'the defaults': {},
  'past 120k': { settings: { 'fold.atTokens': 120_000 } },
  'past 140k': { settings: { 'fold.atTokens': 140_000 } },
  'past 160k': { settings: { 'fold.atTokens': 160_000 } },
  'past 200k': { settings: { 'fold.atTokens': 200_000 } },
  'past 300k': { settings: { 'fold.atTokens': 300_000 } },
  'keeping only the last turn': { settings: { 'fold.keepTokens': 0 } },
  'keeping 30k': { settings: { 'fold.keepTokens': 30_000 } },
  'twice the flat re-fetch': { charges: { flat: flat(2) } },
  'the flat re-fetch alone': { charges: { needs: () => [] } },
  'logged re-fetches alone': { charges: { flat: flat(0) } },
  'no re-fetch at all (a ceiling)': { charges: { flat: flat(0), needs: () => [] } },
  'priced as claude-opus-5-5 (reads at 0.05x)': { pricer: pricedAs('claude-opus-5-5') },
  'priced as claude-fable-5-2 (reads at 0.025x)': { pricer: pricedAs('claude-fable-5-2') },
};
console.log('Folding alone, with');
for (const [name, variant] of Object.entries(VARIANTS)) report(`  ${name}`, foldPercent(variant), '%');
