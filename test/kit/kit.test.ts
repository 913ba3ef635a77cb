import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.ts';
import { agent, Client, interactive, MODULE, NO_TMUX, OLDEST, read, SUMMARY } from './index.ts';
import { type Message, signatureAfter, violationIn } from './messages.ts';

describe.each([OLDEST, MODULE])('the kit on $name', (target) => {
  it('plays thinking, a subagent, a resume and a compaction', async () => {
    const cwd = scratch({ 'a.txt': 'alpha', 'b.txt': 'beta' });
    const client = new Client(target, { cwd, plugin: false });
    const first = await client.run('Go', [
      { thinking: 'Hmm.', calls: [read(join(cwd, 'a.txt'))] },
      agent('Look at b', [read(join(cwd, 'b.txt')), { text: 'Found it.' }]),
    ]);
    expect(first.last.results.map((result) => result.text).join()).toMatch(/alpha.*Found it/s);
    expect(first.requests.findLast((request) => request.agent)?.text).toContain('beta');
    await client.session(
      async (send) => {
        expect((await send('More')).last.text).toContain('Hmm.');
        expect((await send('/compact')).requests.map((request) => request.kind)).toEqual(['summary']);
        expect((await send('Again')).last.text).toContain(SUMMARY);
      },
      { resume: first.sessionId },
    );
  });
});

it.skipIf(NO_TMUX)('drives the client in a terminal', async () => {
  const client = new Client(MODULE, { cwd: scratch(), plugin: false });
  await interactive(client, async (terminal) => {
    await terminal.submit('Hello there', [{ text: 'A scripted answer.' }]);
    await terminal.waitFor('A scripted answer.');
  });
  expect(client.api.requests.find((request) => request.kind === 'turn')?.text).toContain('Hello there');
});

describe('the scripted API refuses', () => {
  const user = (content: Message['content']) => ({ role: 'user', content });
  const assistant = (content: Message['content']) => ({ role: 'assistant', content });
  const thought = assistant([{ type: 'thinking', thinking: 'x', signature: signatureAfter([user('a')]) }]);

  it.each([
    ['a call without its result', [user('a'), assistant([{ type: 'tool_use', id: '1' }]), user('b')]],
    ['a result without its call', [user([{ type: 'tool_result', tool_use_id: '1' }])]],
    ['thinking after a changed prefix', [user('changed'), thought, user('b')]],
  ])('%s', (reason, messages) => {
    expect(violationIn(messages)).toContain(reason);
  });
});
