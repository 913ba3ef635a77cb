import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadRequests } from '../../src/ledger/load.ts';
import { ccoJson } from '../support/cli.ts';
import { savedForms } from '../support/scratch.ts';
import { inHome, jsonLines, totals } from './support.ts';

const CHATS = '.gemini/tmp/app/chats';
const stamp = (second: number) => new Date(Date.UTC(2026, 8, 1, 0, 0, second)).toISOString();
const header = (sessionId = 's', second = 0) => ({ sessionId, projectHash: 'h', startTime: stamp(second) });
const user = (second: number, content: unknown) => ({
  id: `u${second}`,
  timestamp: stamp(second),
  type: 'user',
  content,
});
const reply = (second: number, tokens: object | null, content: unknown = '') => ({
  id: `g${second}`,
  timestamp: stamp(second),
  type: 'gemini',
  model: 'gemini-2.5-pro',
  content,
  tokens,
});
const chat = (...lines: object[]) => inHome({ [`${CHATS}/session-1.jsonl`]: jsonLines(header(), ...lines) });
const document = (...messages: object[]) => JSON.stringify({ ...header(), messages }, null, 2);

it('takes the cache out of the input, and adds thoughts and tool prompts', () => {
  chat(reply(1, { input: 1000, cached: 600, output: 50, thoughts: 30, tool: 7, total: 1087 }));
  expect(totals()).toMatchObject({ inputTokens: 407, cacheReadTokens: 600, outputTokens: 80 });
});

it('counts a message once however often it is written, also after a rewind', () => {
  const first = reply(1, { input: 10 });
  chat(
    reply(1, null),
    first,
    { ...first, toolCalls: [] },
    { $set: { messages: [first, reply(2, { input: 5 })] } },
    { $rewindTo: 'g1' },
  );
  expect(totals()).toMatchObject({ requests: 2, inputTokens: 15 });
});

it('counts an old document once after a resume has copied it to a journal', () => {
  inHome({ [`${CHATS}/session-1.json`]: document(user(1, 'hello'), reply(2, { input: 10 })) });
  expect(ccoJson(['usage', 'last']).turns).toMatchObject([{ prompt: 'hello', requests: 1 }]);
  chat(reply(2, { input: 10 }), reply(3, { input: 5 }));
  expect(totals()).toMatchObject({ requests: 2, inputTokens: 15 });
});

it.each([
  ...savedForms(document(reply(1, { input: 10 }))),
  ['on one line', JSON.stringify({ ...header(), messages: [reply(1, { input: 10 })] })],
])('reads a document saved %s', (_, bytes) => {
  inHome({ 'copy.json': bytes });
  expect(loadRequests({ inputs: [join(homedir(), 'copy.json')] })).toMatchObject([
    { agent: 'gemini', inputTokens: 10 },
  ]);
});

it('keeps imported history whose original it never saw', () => {
  inHome({ [`${CHATS}/session-0.jsonl`]: jsonLines(header('copy', 9), reply(1, { input: 10 })) });
  expect(loadRequests()).toMatchObject([{ sessionId: 'copy' }]);
  chat(reply(1, { input: 10 }));
  expect(loadRequests()).toMatchObject([{ sessionId: 's' }]);
});

it('finds the project in the list of projects, and reads nothing outside the chats', () => {
  chat(reply(1, { input: 10 }));
  inHome({
    '.gemini/projects.json': JSON.stringify({ projects: { 'C:\\my app': 'app', '/other': 'other' } }),
    '.gemini/tmp/app/tool-outputs/x.jsonl': jsonLines(header('x'), reply(2, { input: 1 })),
  });
  expect(loadRequests()).toMatchObject([{ project: 'C:\\my app' }]);
});

it('finds the project of an old folder by the hash of its path', () => {
  const hash = createHash('sha256').update('/app').digest('hex');
  inHome({
    '.gemini/projects.json': JSON.stringify({ projects: { '/other': 'other', '/app': 'app' } }),
    [`.gemini/tmp/${hash}/chats/session-1.json`]: document(reply(1, { input: 10 })),
  });
  expect(loadRequests()).toMatchObject([{ project: '/app' }]);
});

it('shows a compression as an estimate, apart from the measured total', () => {
  const summary = user(2, [{ text: `<state_snapshot>${'x'.repeat(384)}` }]);
  chat(
    reply(1, { input: 100_000 }),
    summary,
    reply(2, null, [{ text: 'Got it. Thanks for the additional context!' }]),
  );
  const { totals, estimated } = ccoJson(['usage']);
  expect(totals).toMatchObject({ requests: 1, inputTokens: 100_000 });
  expect(estimated.totals).toMatchObject({ inputTokens: 140_000, outputTokens: 200 });
  expect(estimated.notes.join()).toMatch(/compression/);
});

it.each([
  ['GEMINI_CLI_HOME', 'elsewhere'],
  ['GEMINI_DATA_DIR', 'elsewhere/.gemini/tmp'],
])('follows %s', (name, folder) => {
  inHome({ [`elsewhere/${CHATS}/session-1.jsonl`]: jsonLines(header(), reply(1, { input: 10 })) });
  const env = { [name]: join(homedir(), folder) };
  expect(ccoJson(['usage', '--agent', 'gemini-cli'], { env }).totals.inputTokens).toBe(10);
});
