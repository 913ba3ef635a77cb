import { expect, it } from 'vitest';
import { agent, Client, COMMAND_HOOKS, call, type Turn } from '../kit/index.ts';
import { ccoJson } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';

// What cco counts from the logs, against the client's own `total_cost_usd`.

const clientIn = (cwd: string, options = {}) =>
  new Client(COMMAND_HOOKS, { cwd, plugin: false, allowedTools: 'WebSearch', ...options });

function expectCosts(...sessions: [Turn, number][]) {
  const { rows, totals } = ccoJson(['usage', '--by', 'session']);
  expect(Object.fromEntries(rows.map((row) => [row.key, row.costUsd]))).toEqual(
    Object.fromEntries(sessions.map(([{ sessionId }, usd]) => [sessionId, expect.closeTo(usd, 8)])),
  );
  return totals;
}

it('agrees through a search, a subagent, a resume, a compaction and forks', {
  timeout: 240_000,
}, async () => {
  const cwd = scratch();
  const [client, forking] = [clientIn(cwd), clientIn(cwd, { args: ['--fork-session'] })];
  const searched = { text: 'Found.', usage: { server_tool_use: { web_search_requests: 2 } } };
  const task = agent('Look around', [{ text: 'Looked.' }], { model: 'haiku' });
  const first = await client.run('one', [call('WebSearch', { query: 'tides' }), searched, task]);
  const resume = first.sessionId;
  const totals = expectCosts([first, first.costUsd]);
  expect(totals.requests).toBe(first.requests.length - 1);
  expect(totals.sideCallsUsd).toBeGreaterThan(0.02);

  const early = await forking.run('two', [call('WebSearch', { query: 'moon' }), searched], { resume });
  const compacted = await client.run('/compact', [], { resume });
  expect(compacted.requests.map(({ kind }) => kind)).toEqual(['summary']);
  const late = await forking.run('three', [], { resume });
  const last = await client.run('four', [], { resume });
  expectCosts(
    [last, last.costUsd],
    [early, early.costUsd - first.costUsd],
    [late, late.costUsd - compacted.costUsd],
  );
});

it('agrees across /clear, which starts the total again', { timeout: 120_000 }, async () => {
  const turns = await clientIn(scratch()).session(async (send) => {
    await send('one');
    const before = await send('/compact');
    await send('/clear');
    await send('two');
    return [before, await send('/compact')];
  });
  expectCosts(...turns.map((turn): [Turn, number] => [turn, turn.costUsd]));
});

it('agrees on calls in fast mode and with an hour of cache', { timeout: 120_000 }, async () => {
  const cache_creation = { ephemeral_1h_input_tokens: 40_000, ephemeral_5m_input_tokens: 0 };
  const usage = { speed: 'fast', cache_creation_input_tokens: 40_000, cache_creation };
  const turn = await clientIn(scratch(), { model: 'claude-fable-5-2' }).run('one', [
    { calls: [call('WebSearch', { query: 'tides' })], usage },
    { text: 'Found.', usage },
  ]);
  expectCosts([turn, turn.costUsd]);
});
