import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { loadRequests } from '../../src/ledger/load.ts';
import { cco } from '../support/cli.ts';
import { savedForms, scratch } from '../support/scratch.ts';
import { inHome } from './support.ts';

const say = (uuid: string, parent: string, sender: string, chars: number, rest = {}) => {
  const text = '}"\\{'.repeat(chars / 4);
  return {
    uuid,
    parent_message_uuid: parent,
    sender,
    created_at: null,
    text,
    content: [{ type: 'text', text }],
    ...rest,
  };
};
const conversation = {
  uuid: 'c',
  created_at: '2026-03-01T10:00:00Z',
  chat_messages: [
    say('1', 'root', 'human', 40, { attachments: [{ file_name: 'a', extracted_content: 'x'.repeat(400) }] }),
    say('2', '1', 'assistant', 80),
    say('3', '2', 'human', 4000),
    say('4', '2', 'human', 40, { content: [] }),
    say('5', '4', 'assistant', 8),
  ],
};
const text = JSON.stringify([conversation], null, 1);
const zip = zipSync({ 'users.json': Buffer.from('[]'), 'data/conversations.json': Buffer.from(text) });

it.each([
  ['as a list', text],
  ['as one conversation', JSON.stringify(conversation)],
  ['zipped', zip],
  ...savedForms(text),
])('estimates each reply from its own branch, %s', (_, content) => {
  const requests = loadRequests({ inputs: [join(scratch({ export: content }), 'export')] });
  expect(requests.map((r) => [r.inputTokens, r.outputTokens, r.estimated])).toEqual([
    [110, 20, true],
    [140, 2, true],
  ]);
});

it('counts two exports in the imports folder once, and states the assumed model', () => {
  inHome({ '.cco/imports/march.zip': zip, '.cco/imports/conversations.json': text });
  expect(cco(['usage']).stdout).toMatch(/Estimated\n.* 2 requests[\s\S]*priced as claude-sonnet-4-6/);
});

it('says what an archive lacks', () => {
  const folder = scratch({ 'a.zip': zipSync({ a: Buffer.from('a') }) });
  expect(cco(['usage', '--input', folder])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no conversations\.json/),
  });
});
