import fc from 'fast-check';
import { expect, it } from 'vitest';
import { attribute } from '../../src/context/attribution.ts';
import { readRequests } from '../../src/logs/claude/read-requests.ts';
import { readThreads } from '../../src/logs/claude/read-threads.ts';
import { createPricer } from '../../src/pricing/pricer.ts';
import { totalsOf } from '../../src/pricing/totals.ts';
import { defaultConfig } from '../../src/store/config.ts';
import { ClaudeLog } from '../support/claude-log.ts';

const pricer = createPricer(defaultConfig());
const itemsOf = (log: ClaudeLog) =>
  readThreads(log.file).flatMap((thread) => attribute(thread, (request) => request, pricer));

it('charges a result its write, and a read on each later request', () => {
  const log = new ClaudeLog()
    .tool('Read', { file_path: 'a' }, 'x'.repeat(3100), { cacheWrite: 10_000, output: 7 })
    .reply({ cacheRead: 10_000, cacheWrite: 1207 })
    .reply({ cacheRead: 11_207 })
    .compaction(11_200)
    .reply({ cacheRead: 10_000 });
  const result = itemsOf(log).find(({ kind }) => kind === 'result');
  expect(result?.tokens).toBeCloseTo(1200);
  expect(result?.costUsd).toBeCloseTo((1200 * (3.75 + 0.3)) / 1e6, 9);
});

it('adds up to the bill, however the context grows and shrinks', () => {
  const count = fc.nat(30_000);
  const turn = fc.record({
    input: count,
    output: count,
    cacheRead: count,
    cacheWrite: count,
    chars: count,
    compacts: fc.boolean(),
  });
  const property = fc.property(fc.array(turn, { maxLength: 8, minLength: 1 }), (turns) => {
    const log = new ClaudeLog().prompt('Go');
    for (const { chars, compacts, ...usage } of turns) {
      log.tool('Bash', { command: 'ls' }, 'x'.repeat(chars), usage);
      if (compacts) log.compaction(1);
    }
    const costs = itemsOf(log).map(({ costUsd }) => costUsd);
    expect(Math.min(...costs)).toBeGreaterThanOrEqual(0);
    expect(costs.reduce((a, b) => a + b)).toBeCloseTo(totalsOf(readRequests([log.file]), pricer).costUsd, 8);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
