import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadRequests } from '../../src/ledger/load.ts';
import { ccoJson } from '../support/cli.ts';
import { inHome, sqlite, totals } from './support.ts';

const DATA = '.local/share/opencode';
const AT = Date.UTC(2026, 8, 1);
const SCHEMA = `
  CREATE TABLE session (id, parent_id, directory, version, time_created, tokens_input);
  CREATE TABLE message (id, session_id, data);
  CREATE TABLE part (id, message_id, session_id, data);
  CREATE TABLE session_v2 (id, parent_id, directory, version, time_created);
  CREATE TABLE session_message (id, session_id, type, data)`;

const session = (id: string, { parent = null, version = '1.19.5', at = AT, input = 0 } = {}) => [
  id,
  parent,
  '/app',
  version,
  at,
  input,
];
const data = (tokens: object, modelID = 'gpt-5') => ({
  role: 'assistant',
  modelID,
  time: { created: AT + 5 },
  tokens,
});
const reply = (id: string, sessionId: string, tokens: object, model?: string) => [
  id,
  sessionId,
  JSON.stringify(data(tokens, model)),
];
const database = (tables: Record<string, unknown[][]>, name = `${DATA}/opencode.db`) =>
  inHome({ [name]: sqlite(SCHEMA, tables) });
const pretty = (value: object) => JSON.stringify(value, null, 2);

it.each([
  ['apart from the output', '1.19.5', 'gpt-5', undefined, 80],
  ['inside the output before 1.3.16', '1.3.15', 'gpt-5', undefined, 50],
  ['apart with Google in any version', '1.0.9', 'gemini-2.5-pro', undefined, 80],
  ['apart by the total, in an old session that went on', '1.0.9', 'gpt-5', 1180, 80],
  ['inside by the total', '1.19.5', 'gpt-5', 1150, 50],
])('knows reasoning to be %s', (_, version, model, total, outputTokens) => {
  const tokens = { total, input: 100, output: 50, reasoning: 30, cache: { read: 900, write: 100 } };
  database({ session: [session('s', { version })], message: [reply('m', 's', tokens, model)] });
  expect(totals()).toMatchObject({
    inputTokens: 100,
    cacheReadTokens: 900,
    cacheWriteTokens: 100,
    outputTokens,
  });
});

it('counts every call of a message, though the message keeps only the last', () => {
  const step = (id: string, input: number) => [
    id,
    'm',
    's',
    JSON.stringify({ type: 'step-finish', tokens: { input } }),
  ];
  database({
    session: [session('s', { input: 10 })],
    message: [reply('m', 's', { input: 10 })],
    part: [step('a', 10)],
  });
  expect(totals()).toMatchObject({ requests: 1, inputTokens: 10 });
  database({
    session: [session('s', { input: 40 })],
    message: [reply('m', 's', { input: 30 })],
    part: [step('b', 30), step('a', 10)],
  });
  expect(totals()).toMatchObject({ requests: 2, inputTokens: 40 });
});

it('puts subagents of any depth in their session, also twins, and skips a reply that has no counts yet', () => {
  database({
    session: [
      session('s'),
      session('a', { parent: 's' }),
      session('b', { parent: 'a' }),
      session('loop', { parent: 'loop' }),
    ],
    message: [
      reply('m1', 'a', { input: 5 }),
      reply('m2', 'b', { input: 5 }),
      reply('m3', 'loop', { input: 1 }),
      reply('m4', 's', { input: 0 }),
    ],
  });
  expect(loadRequests().map(({ sessionId, agentId }) => [sessionId, agentId])).toEqual([
    ['s', 'a'],
    ['s', 'b'],
    ['loop', undefined],
  ]);
});

it("counts a fork's history once, also when the parent is deleted before or after a report", () => {
  const forks = {
    session: [session('f', { at: AT + 9 }), session('g', { at: AT + 9 })],
    message: [reply('m2', 'f', { input: 5 }), reply('m3', 'g', { input: 5 })],
  };
  database(forks);
  expect(loadRequests()).toMatchObject([{ sessionId: 'f' }]);
  database({
    session: [session('s'), ...forks.session],
    message: [reply('m1', 's', { input: 5 }), ...forks.message],
  });
  expect(loadRequests()).toMatchObject([{ sessionId: 's' }]);
  database(forks);
  expect(loadRequests()).toMatchObject([{ sessionId: 's' }]);
});

it("reads OpenCode 2's tables, and a message that is in both generations once", () => {
  const row = (id: string, type: string, content: object) => [
    id,
    's',
    type,
    JSON.stringify({ time: { created: AT + 5 }, ...content }),
  ];
  const counts = (input: number) => ({ model: { id: 'gpt-5', providerID: 'openai' }, tokens: { input } });
  database({
    session_v2: [session('s').slice(0, -1)],
    message: [reply('m1', 's', { input: 5 })],
    session_message: [
      row('u', 'user', { text: 'hello' }),
      row('m1', 'assistant', counts(5)),
      row('m2', 'assistant', counts(7)),
    ],
  });
  expect(loadRequests()).toMatchObject([
    { inputTokens: 5 },
    { inputTokens: 7, model: 'gpt-5', project: '/app' },
  ]);
  expect(ccoJson(['usage', 'last']).turns).toMatchObject([{ prompt: 'hello', requests: 2 }]);
});

it('reads the files of older versions, and counts them once after the move to a database', () => {
  inHome({
    [`${DATA}/storage/session/p/a.json`]: pretty({ id: 'a', parentID: 's', directory: '/app' }),
    [`${DATA}/storage/message/a/m.json`]: pretty({ id: 'm', sessionID: 'a', ...data({ input: 5 }) }),
    [`${DATA}/storage/message/a/u.json`]: pretty({ id: 'u', sessionID: 'a', role: 'user' }),
  });
  const expected = [{ sessionId: 's', agentId: 'a', project: '/app', inputTokens: 5 }];
  expect(loadRequests()).toMatchObject(expected);
  database({ session: [session('a', { parent: 's' })], message: [reply('m', 'a', { input: 5 })] });
  expect(loadRequests()).toMatchObject(expected);
});

it('reads an export', () => {
  const asked = {
    info: { id: 'u', sessionID: 'ses_1', role: 'user', time: { created: AT } },
    parts: [{ type: 'text', text: 'hello' }],
  };
  const messages = [asked, { info: { id: 'm', sessionID: 'ses_1', ...data({ input: 5 }) }, parts: [] }];
  inHome({ 'session.json': pretty({ info: { id: 'ses_1', directory: '/app' }, messages }) });
  expect(ccoJson(['usage', 'last', '--input', 'session.json'])).toMatchObject({
    totals: { inputTokens: 5 },
    turns: [{ prompt: 'hello' }],
  });
});

it.each([
  ['XDG_DATA_HOME', 'x', 'x/opencode/opencode-dev.db'],
  ['OPENCODE_DATA_DIR', 'x', 'x/opencode.db'],
  ['OPENCODE_DB', 'x/mine.sqlite', 'x/mine.sqlite'],
])('follows %s', (name, value, file) => {
  database({ message: [reply('m', 's', { input: 5 })] }, file);
  const env = { [name]: join(homedir(), value) };
  expect(ccoJson(['usage', '--agent', 'opencode'], { env }).totals.inputTokens).toBe(5);
});

it('counts a damaged row as a bad line, and the rest as usual', () => {
  database({ message: [['bad', 's', '{"role":"assistant",'], reply('m', 's', { input: 5 })] });
  expect(ccoJson(['usage'])).toMatchObject({ badLines: 1, totals: { inputTokens: 5 } });
});
