import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bash, Client, COMMAND_HOOKS, interactive, MODULE, NO_TMUX, type Turn } from '../../kit/index.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { scratch } from '../../support/scratch.ts';
import { pathWithoutNode, subscriber } from './support.ts';

const NOTICE = /Your 5-hour limit is \d+% used\. At this pace it runs out ~\d\d:\d\d/g;
const noticesIn = (...turns: Turn[]) => JSON.stringify(turns.map(({ output }) => output)).match(NOTICE) ?? [];

describe('in the client, as a subscriber', () => {
  it('the module stores each window, and the commands show them without a request', async () => {
    const { client, resets, report } = subscriber(MODULE);
    report({ '5h': 23, '7d': 41 });
    await client.session(async (send) => {
      await send('hello', [bash('true')]);
      const limits = await send('/cco-limits');
      expect(limits.requests).toEqual([]);
      expect(limits.text).toMatch(/both limits last[\s\S]*5-hour +23%[\s\S]*Weekly +41%/);
      expect((await send('/cco')).text).toMatch(/^\S*\s*Limit +Used[\s\S]*5-hour +23%[\s\S]*API list prices/);
    });
    const project = client.options.cwd;
    expect(ccoJson(['limits']).windows).toMatchObject([
      {
        agent: 'claude-code',
        window: '5h',
        usedPercent: 23,
        resetsAt: new Date(resets['5h']).toISOString(),
        runsOutAt: null,
        projects: [{ project, percent: expect.closeTo(23) }],
      },
      { window: '7d', usedPercent: 41 },
    ]);
  });

  it('tells the user once, in any session, and never the model', async () => {
    const { client, report } = subscriber(MODULE);
    const turns = await client.session(async (send) => {
      report({ '5h': 48, '7d': 60 });
      const early = [await send('one'), await send('/cco-config get limits.notice')];
      expect(noticesIn(...early)).toEqual([]);
      report({ '5h': 62, '7d': 61 });
      const second = await send('two', [bash('true')]);
      report({ '5h': 70, '7d': 62 });
      return [second, await send('three', [bash('true')])];
    });
    report({ '5h': 75, '7d': 63 });
    turns.push(await client.run('four', [bash('true')]));
    expect(noticesIn(...turns)).toEqual([expect.stringContaining('62% used')]);
    expect(JSON.stringify(turns.map(({ output }) => output))).not.toContain('Your weekly limit');
    expect(JSON.stringify(client.api.requests.map(({ body }) => body))).not.toContain('runs out');
  });

  it('stores the reading and says nothing when the notice is off', async () => {
    cco(['config', 'set', 'limits.notice', 'off']);
    const { client, report } = subscriber(MODULE);
    report({ '5h': 62, '7d': 10 });
    expect(noticesIn(await client.run('one', [bash('true')]))).toEqual([]);
    expect(ccoJson(['limits']).windows[0]).toMatchObject({ usedPercent: 62, outlook: 'runs-out' });
  });

  it('stores the reading that comes with a refusal', async () => {
    const { client, resets, report } = subscriber(MODULE);
    report({ '5h': 101, '7d': 30 });
    client.api.isLimited = true;
    Object.assign(client.api.headers, {
      'anthropic-ratelimit-unified-status': 'rejected',
      'anthropic-ratelimit-unified-representative-claim': 'five_hour',
      'anthropic-ratelimit-unified-reset': String(resets['5h'] / 1000),
    });
    const { text } = await client.session(async (send) => {
      await send('one');
      return send('/cco-limits');
    });
    expect(text).toMatch(/the 5-hour limit is used up until[\s\S]*5-hour +10[01]%/);
  });

  it('needs no Node, and keeps a second account apart', async () => {
    const folder = join(homedir(), '.work');
    const { client, report } = subscriber(MODULE, {
      env: { PATH: pathWithoutNode(), CLAUDE_CONFIG_DIR: folder },
    });
    report({ '5h': 62, '7d': 10 });
    expect(noticesIn(await client.run('one', [bash('true')]))).toHaveLength(1);
    expect(ccoJson(['limits'], { env: { CLAUDE_CONFIG_DIR: folder } }).windows[0].usedPercent).toBe(62);
    expect(ccoJson(['limits'])).toMatchObject({ windows: [], otherAccounts: [{ folder }] });
  });

  it.skipIf(NO_TMUX)('without the module, the status line reads and a hook tells', async () => {
    cco(['statusline', 'install']);
    const { client, report } = subscriber(COMMAND_HOOKS);
    report({ '5h': 62, '7d': 10 });
    await interactive(client, async (terminal) => {
      await terminal.submit('one', [{ text: 'First answer.' }]);
      await terminal.waitFor('5h 62%');
      await terminal.submit('two', [{ text: 'Second answer.' }]);
      await terminal.waitFor('Second answer.');
      report({ '5h': 64, '7d': 10 });
      await terminal.submit('three');
      await terminal.waitFor('5h 64%');
      await terminal.submit('four', [{ text: 'Last answer.' }]);
      expect((await terminal.waitFor('Last answer.')).match(/Your 5-hour limit/g)).toHaveLength(1);
    });
    expect(JSON.stringify(client.api.requests.map(({ body }) => body))).not.toContain('runs out');
    expect(ccoJson(['limits']).windows[0].usedPercent).toBe(64);
  });
});

it('with an API key, there is no reading and no talk of limits', async () => {
  await new Client(MODULE, { cwd: scratch() }).session(async (send) => {
    await send('hello');
    expect((await send('/cco-limits')).text).toContain('No reading of your limits yet');
    expect((await send('/cco')).text).not.toMatch(/5-hour|list prices/);
  });
});
