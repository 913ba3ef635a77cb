import { readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadRequests } from '../../src/ledger/load.ts';
import { cco, ccoJson } from '../support/cli.ts';
import { inHome, jsonLines, sqlite, totals } from './support.ts';

const STATE = '.config/Cursor/User/globalStorage/state.vscdb';
const PAGE = 4096;

function state(meter: number, ...replies: string[]) {
  const rows = Object.entries({
    'composerData:c': {
      createdAt: Date.UTC(2026, 0),
      modelConfig: { modelName: 'gpt-5' },
      contextTokensUsed: meter,
      workspaceIdentifier: { uri: { fsPath: '/app' } },
    },
    'bubbleId:c:0': { type: 1, text: 'hello', tokenCount: { inputTokens: 0, outputTokens: 0 } },
    ...Object.fromEntries(
      replies.map((text, index) => [
        `bubbleId:c:r${index}`,
        { type: 2, text, tokenCount: { outputTokens: 0 } },
      ]),
    ),
    'agentKv:blob:1': { role: 'assistant', content: 'y'.repeat(9000) },
  });
  return sqlite(
    'CREATE TABLE ItemTable (key, value); CREATE TABLE cursorDiskKV (key TEXT UNIQUE, value BLOB)',
    {
      cursorDiskKV: rows.map(([key, value]) => [key, Buffer.from(JSON.stringify(value))]),
    },
  );
}

it('lists a session without counts as an estimated lower bound, outside the totals', () => {
  inHome({ [STATE]: state(12_000, 'x'.repeat(400)) });
  const report = ccoJson(['usage', '--by', 'session']);
  expect(report.totals.requests).toBe(0);
  expect(report.estimated.rows).toMatchObject([
    { key: 'c', project: '/app', inputTokens: 12_000, outputTokens: 100 },
  ]);
  expect(cco(['usage', '--by', 'session']).stdout).toMatch(/Estimated[\s\S]*lower bound[\s\S]*~12k +~100/);
});

it('replaces the context meter when the conversation goes on', () => {
  inHome({ [STATE]: state(12_000, 'one') });
  loadRequests();
  inHome({ [STATE]: state(15_000, 'one', 'two') });
  expect(totals()).toMatchObject({ requests: 2, inputTokens: 15_000 });
});

it('never reads ItemTable', () => {
  const ruined = Buffer.from(state(5, 'one')).fill(0xff, PAGE, 2 * PAGE);
  inHome({ [STATE]: ruined });
  expect(totals().inputTokens).toBe(5);
});

it('names a damaged database, and still reports', () => {
  inHome({ [STATE]: state(5, 'one').subarray(0, 2 * PAGE) });
  expect(cco(['usage'])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/state\.vscdb: the database is damaged/),
  });
});

describe('the write-ahead log', () => {
  const fixture = (name: string) => readFileSync(new URL(`../fixtures/cursor-wal/${name}`, import.meta.url));
  const log = fixture('state.vscdb-wal');

  it('is read, noticed when it alone changes, and left as it is', () => {
    inHome({ [STATE]: fixture('state.vscdb') });
    expect(totals().outputTokens).toBe(1);
    inHome({ [`${STATE}-wal`]: log });
    expect(totals().outputTokens).toBe(210);
    expect(readdirSync(dirname(join(homedir(), STATE)))).toEqual(['state.vscdb', 'state.vscdb-wal']);
  });

  it.each([
    ['cut short', log.subarray(0, -1)],
    ['torn', Buffer.from(log).fill(7, log.length - 3)],
  ])('counts up to the last whole commit when it is %s', (_, bytes) => {
    inHome({ [STATE]: fixture('state.vscdb'), [`${STATE}-wal`]: bytes });
    expect(totals().outputTokens).toBe(10);
  });
});

it("prefers the agent's chat store to its transcript", () => {
  const say = (role: string, text: string) => ({ role, message: { content: [{ type: 'text', text }] } });
  inHome({
    '.cursor/projects/app/agent-transcripts/c/c.jsonl': jsonLines(
      say('user', '1234'),
      say('assistant', '12345678'),
    ),
  });
  expect(loadRequests()).toMatchObject([
    { inputTokens: 1, outputTokens: 2, estimated: true, project: 'app' },
  ]);
  inHome({
    '.cursor/chats/h/c/store.db': sqlite('CREATE TABLE blobs (id, data); CREATE TABLE meta (key, value)', {
      meta: [['0', Buffer.from('{"agentId":"c","lastUsedModel":"gpt-5"}').toString('hex')]],
      blobs: [
        ['a', Buffer.from([10, 32])],
        ['b', Buffer.from('{"role":"assistant","content":"123456789012"}')],
      ],
    }),
  });
  expect(loadRequests()).toMatchObject([{ outputTokens: 3, model: 'gpt-5', project: 'app' }]);
});
