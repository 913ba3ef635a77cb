import { expect, it } from 'vitest';
import { savingsOf } from '../../src/analysis/savings.ts';
import { readRequests } from '../../src/logs/claude/read-requests.ts';
import { createPricer } from '../../src/pricing/pricer.ts';
import { defaultConfig } from '../../src/store/config.ts';
import type { SessionEvent } from '../../src/store/session-events.ts';
import { ClaudeLog, type Reply } from '../support/claude-log.ts';

const START = Date.parse('2026-06-01');
const at = START + 500;
const steady = [{ cacheWrite: 10_000 }, { cacheRead: 10_000, cacheWrite: 100 }, { cacheRead: 10_100 }];
const withheld: SessionEvent = { at, type: 'withheld', reason: 'repeat', path: '/a', chars: 31_000 };

function saved(events: SessionEvent[], replies: Reply[] = steady) {
  const log = new ClaudeLog({ at: START });
  for (const reply of replies) log.reply(reply);
  return savingsOf(events, readRequests([log.file]), createPricer(defaultConfig())).netUsd;
}

it("never claims the API's own caching", () => {
  expect(saved([])).toBe(0);
});

it('credits a withheld read with its carried cost, less our own text', () => {
  expect(saved([withheld, { at, type: 'said', topic: 'read-cache', chars: 310 }])).toBeCloseTo(
    (9900 * 4.05) / 1e6,
    4,
  );
});

it('shows a loss when the read was asked for again', () => {
  expect(saved([withheld, { at: at + 1000, type: 'retried', path: '/a' }])).toBeLessThan(0);
});

it('makes a fold pay for its cache rewrite', () => {
  const fold: SessionEvent = {
    at,
    type: 'fold',
    trigger: 'size',
    beforeTokens: 160_000,
    afterTokens: 60_000,
    items: 9,
    archive: '/x',
  };
  const replies = [{ cacheRead: 160_000 }, { cacheWrite: 60_000 }];
  expect(saved([fold], replies)).toBeCloseTo(0.03 - 0.207, 6);
  expect(saved([fold], [...replies, ...Array(20).fill({ cacheRead: 60_000 })])).toBeCloseTo(
    21 * 0.03 - 0.207,
    6,
  );
});
