import { appendFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { MINUTE } from '../../../src/base/time.ts';
import { dispatch } from '../../../src/client/dispatch.ts';
import { resetReadCache } from '../../../src/features/read-cache/store.ts';
import { updateConfig } from '../../../src/store/config.ts';
import { readFaults } from '../../../src/store/faults.ts';
import { readEvents, recordEvent } from '../../../src/store/sessions.ts';
import { HookedSession, numberedLines } from '../../support/hook.ts';

const TEXT = numberedLines(200);

async function afterOneRead(options?: Parameters<HookedSession['read']>[1]) {
  const session = new HookedSession({ 'a.ts': TEXT });
  expect(await session.read('a.ts', options)).toBe('text');
  return session;
}

const eventsOf = (session: HookedSession, type: string) =>
  readEvents(session.log.sessionId).filter((event) => event.type === type);

afterEach(() => {
  vi.useRealTimers();
  // A fault would also let a Read through, and so pass most of these tests.
  expect(readFaults()).toEqual([]);
});

describe('a repeated Read', () => {
  it('is withheld once, with a short message that says how to get it', async () => {
    const session = await afterOneRead();
    const { withhold } = await session.send('PreToolUse', session.readFields('a.ts').before);
    expect(withhold?.text).toMatch(/lines 1-200 .* repeat this Read/);
    expect(withhold?.text.length).toBeLessThan(140);
    expect([await session.read('a.ts'), await session.read('a.ts')]).toEqual(['text', 'text']);
    expect(eventsOf(session, 'withheld')).toMatchObject([
      { reason: 'repeat', path: join(session.cwd, 'a.ts') },
    ]);
    expect(eventsOf(session, 'said')[0]).toMatchObject({ topic: 'read-cache', chars: withhold?.text.length });
    expect(eventsOf(session, 'retried')).toHaveLength(1);
  });

  it('is withheld for the same range, however it is asked for', async () => {
    const session = await afterOneRead({ input: { offset: 101, limit: 100 } });
    expect(await session.read('a.ts', { input: { offset: 101 } })).toBe('repeat');
  });

  it('is withheld for a file with a byte-order mark and CRLF', async () => {
    const session = new HookedSession({ 'a.ts': `\ufeff${TEXT.replaceAll('\n', '\r\n')}` });
    expect([await session.read('a.ts'), await session.read('a.ts')]).toEqual(['text', 'repeat']);
  });

  it('is withheld after further prompts, and where the client keeps no log', async () => {
    const logged = new HookedSession({ 'a.ts': TEXT });
    const { before, after, numbered } = logged.readFields('a.ts');
    await logged.send('PostToolUse', after);
    const content = [{ type: 'tool_result', tool_use_id: before.tool_use_id, content: numbered }];
    logged.log
      .line({ type: 'user', uuid: 'result', message: { content } })
      .prompt('go on', { parentUuid: 'result' });
    expect(await logged.read('a.ts')).toBe('repeat');

    const unlogged = await afterOneRead();
    rmSync(unlogged.log.file);
    expect(await unlogged.read('a.ts')).toBe('repeat');
  });

  it('of a small file is neither withheld nor claimed', async () => {
    const session = new HookedSession({ 'a.ts': 'x'.repeat(209) });
    expect([await session.read('a.ts'), await session.read('a.ts')]).toEqual(['text', 'text']);
    expect(eventsOf(session, 'withheld')).toEqual([]);
  });

  it('goes through to another agent, in either order', async () => {
    const session = await afterOneRead({ agentId: 'one' });
    expect(await session.read('a.ts')).toBe('text');
    expect(await session.read('a.ts', { agentId: 'main' })).toBe('text');
    expect(await session.read('a.ts', { agentId: 'one' })).toBe('repeat');
  });

  it.each([
    ['the whole after a part', { input: { limit: 100 } }, {}],
    ['the rest after a part', { input: { limit: 100 } }, { input: { offset: 101 } }],
    ['a part after the whole', {}, { input: { limit: 100 } }],
    ['the whole after a truncated Read', { cutAt: 150 }, {}],
    ['other pages', { input: { pages: '1-2' } }, { input: { pages: '3-4' } }],
    ['text that another hook rewrote', { shown: TEXT.replace('line 7 ', '[redacted] ') }, {}],
    ['text that the client saved to a file', { shown: `<persisted-output>${TEXT.slice(0, 2000)}` }, {}],
  ])('goes through for %s', async (_, first, second) => {
    expect(await (await afterOneRead(first)).read('a.ts', second)).toBe('text');
  });

  it.each([
    ['was only asked for', 'PreToolUse', {}],
    ['failed', 'PostToolUseFailure', { error: 'EACCES' }],
    ["got the client's own stub", 'PostToolUse', { tool_response: { type: 'file_unchanged', file: {} } }],
  ])('goes through if the first %s', async (_, event, fields) => {
    const session = new HookedSession({ 'a.ts': TEXT });
    await session.send(event, { ...session.readFields('a.ts').before, ...fields });
    expect(await session.read('a.ts')).toBe('text');
  });

  it('goes through for a file that changed but kept its size and mtime', async () => {
    const session = new HookedSession({ 'a.ts': TEXT });
    const file = join(session.cwd, 'a.ts');
    utimesSync(file, 1000, 1000);
    await session.read('a.ts');
    writeFileSync(file, TEXT.replace('line 7 ', 'LINE 7 '));
    utimesSync(file, 1000, 1000);
    expect(await session.read('a.ts')).toBe('text');
  });

  it('goes through for a file that changed between the Read and its hook', async () => {
    const session = new HookedSession({ 'a.ts': TEXT });
    const { after } = session.readFields('a.ts');
    writeFileSync(join(session.cwd, 'a.ts'), TEXT.replace('line 7 ', 'LINE 7 '));
    await session.send('PostToolUse', after);
    expect(await session.read('a.ts')).toBe('text');
  });

  it('goes through for a file that changed outside the range, which an Edit may have to see', async () => {
    const session = await afterOneRead({ input: { limit: 100 } });
    appendFileSync(join(session.cwd, 'a.ts'), 'more\n');
    expect(await session.read('a.ts', { input: { limit: 100 } })).toBe('text');
  });

  const fold = {
    type: 'fold',
    trigger: 'size',
    beforeTokens: 9,
    afterTokens: 1,
    items: 1,
    archive: '',
  } as const;
  const edit = (cwd: string) => ({
    tool_name: 'Edit',
    tool_input: { file_path: join(cwd, 'a.ts') },
    error: 'no',
  });
  const demand = '<tool_use_error>File has not been read yet. Read it first before writing to it.';
  it.each<[string, (session: HookedSession) => unknown]>([
    ['a compaction begins', (s) => s.send('PreCompact')],
    ['a compaction', (s) => s.send('SessionStart', { source: 'compact' })],
    ['a compaction that only the log shows', (s) => s.log.compaction(150_000)],
    ['a clear', (s) => s.send('SessionStart', { source: 'clear' })],
    ['a resume', (s) => s.send('SessionStart', { source: 'resume' })],
    ['a fold', (s) => recordEvent(s.log.sessionId, fold)],
    ['a rewind that the module reports', (s) => resetReadCache(s.log.sessionId)],
    ['a rewind that only the log shows', (s) => s.log.prompt('try again', { parentUuid: 'before-the-read' })],
    ['the context shrinks', (s) => s.log.reply({ cacheRead: 90_000 }).reply({ cacheRead: 60_000 })],
    ['the client demands a Read before an edit', (s) => s.log.result('toolu_edit', demand, true)],
    ['an edit fails', (s) => s.send('PostToolUseFailure', edit(s.cwd))],
    ['the cache is turned off', () => updateConfig({ 'readCache.enabled': false })],
    ['a client that stubs repeats answers', (s) => s.log.reply({ line: { version: '2.1.112' } })],
  ])('goes through after %s', async (_, happen) => {
    const session = await afterOneRead();
    await happen(session);
    expect(await session.read('a.ts')).toBe('text');
  });

  it.each<[string, (session: HookedSession) => unknown]>([
    ['15 minutes', () => vi.setSystemTime(Date.now() + 15 * MINUTE)],
    ['50k tokens of context', (s) => s.log.reply({ cacheRead: 20_000 }).reply({ cacheRead: 70_000 })],
    [
      '50k tokens of results',
      (s) => s.send('PostToolUse', { tool_name: 'mcp__a__b', tool_response: 'x'.repeat(160_000) }),
    ],
  ])('is stale after %s in a 200k window, but not in one of 1M', async (_, happen) => {
    const session = await afterOneRead();
    await happen(session);
    const ask = (windowTokens: number) =>
      dispatch(session.payload('PreToolUse', session.readFields('a.ts').before), 'module', { windowTokens });
    expect((await ask(200_000)).withhold).toBeUndefined();
    expect((await ask(1_000_000)).withhold?.kind).toBe('repeat');
  });
});
