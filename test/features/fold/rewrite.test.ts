import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DAY } from '../../../src/base/time.ts';
import { archiveFolder } from '../../../src/features/fold/archive.ts';
import { expireArchives, renewArchive } from '../../../src/features/fold/archive-life.ts';
import { type Conversation, FOLD_LINES } from '../../../src/features/fold/conversation.ts';
import { carryOutFold } from '../../../src/features/fold/fold.ts';
import { foldableCalls } from '../../../src/features/fold/survey.ts';
import type { Row } from '../../../src/module/messages.ts';
import { type Block, violationIn } from '../../kit/messages.ts';
import { scratch } from '../../support/scratch.ts';

/** What the client holds: the row, and behind its handle the blocks, some of which the row does not show. */
type Held = { role: Row['role']; blocks: Block[] };

function rowOf({ role, blocks }: Held, index: number): Row {
  const of = (type: string) => blocks.filter((block) => block.type === type);
  return {
    role,
    handle: String(index),
    text: of('text')[0]?.text ?? '',
    toolUses: of('tool_use').map(({ id = '', name = '' }) => ({ tool_use_id: id, tool: name, input: {} })),
    toolResults: of('tool_result').map(({ tool_use_id = '', content }) => ({
      tool_use_id,
      text: String(content),
      isError: false,
    })),
  };
}

function built({ role, text, toolUses, toolResults = [] }: Row): Held {
  const blocks = [
    ...toolResults.map(({ tool_use_id, text }) => ({ type: 'tool_result', tool_use_id, content: text })),
    ...(text ? [{ type: 'text', text }] : []),
    ...toolUses.map((use) => ({ type: 'tool_use', id: use.tool_use_id, name: use.tool, input: use.input })),
  ];
  return { role, blocks };
}

function asSent(held: Held[]) {
  const messages: { role: string; content: Block[] }[] = [];
  for (const { role, blocks } of held) {
    if (messages.at(-1)?.role !== role) messages.push({ role, content: [] });
    messages.at(-1)?.content.push(...blocks);
  }
  return messages;
}

const conversationOf = (held: Held[]) => ({ rows: held.map(rowOf), sent: asSent(held) }) as Conversation;
const said = (text: string): Held => ({ role: 'user', blocks: [{ type: 'text', text }] });

const exchange = fc.record({
  thinks: fc.boolean(),
  speaks: fc.boolean(),
  calls: fc.nat(3),
  oneRow: fc.boolean(),
  after: fc.constantFrom('nothing', 'prompt', 'notification'),
});

function history(exchanges: (typeof exchange extends fc.Arbitrary<infer T> ? T : never)[]): Held[] {
  const later = exchanges.flatMap(({ thinks, speaks, calls, oneRow, after }, n): Held[] => {
    const ids = Array.from({ length: calls }, (_, k) => `call-${n}-${k}`);
    const rows = (role: Row['role'], blocks: Block[]) =>
      oneRow && blocks.length > 0 ? [{ role, blocks }] : blocks.map((block) => ({ role, blocks: [block] }));
    return [
      ...rows('assistant', [
        ...(thinks ? [{ type: 'thinking', thinking: 'hm', signature: 'bound to the old prefix' }] : []),
        ...(speaks || calls === 0 ? [{ type: 'text', text: `answer ${n}` }] : []),
        ...ids.map((id) => ({ type: 'tool_use', id, name: 'Bash', input: {} })),
      ]),
      ...rows(
        'user',
        ids.map((id) => ({ type: 'tool_result', tool_use_id: id, content: `<output of ${id}>` })),
      ),
      ...(after === 'notification' ? [said(`<task-notification><output of task ${n}>`)] : []),
      ...(after === 'prompt' || calls === 0 ? [said(`prompt ${n}`)] : []),
    ];
  });
  return [said('prompt'), ...later];
}

it('leaves any conversation valid, with its words in order and each result in it or in the archive', () => {
  const words = (held: Held[]) => JSON.stringify(held).match(/"(answer|prompt)( \d+)?"/g);
  const outputs = (text: string) => (text.match(/<output of .*?>/g) ?? []).sort();
  const property = fc.property(
    fc.array(exchange, { maxLength: 8 }),
    fc.infiniteStream(fc.boolean()),
    (exchanges, picks) => {
      const log = join(scratch(), 's.jsonl');
      const before = history(exchanges);
      let held = before;
      for (let round = 0; round < 2; round++) {
        const conversation = conversationOf(held);
        const items = foldableCalls(conversation).filter(() => picks.next().value);
        const old = held;
        held = carryOutFold(conversation, items, log).map((row) =>
          row.handle ? old[Number(row.handle)] : built(row),
        );
        expect(violationIn(asSent(held))).toBeUndefined();
      }
      expect(words(held)).toEqual(words(before));
      const text = JSON.stringify(held);
      const named = [...text.matchAll(/\[folded (\d\S+)\]/g)].map(([, name]) =>
        readFileSync(join(archiveFolder(log), name), 'utf8'),
      );
      expect(outputs(text + named.join())).toEqual(outputs(JSON.stringify(before)));
      expect(
        held.map(rowOf).filter((row) => row.text.includes('[folded') && !FOLD_LINES.test(row.text)),
      ).toEqual([]);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 300 });
});

const oneCall = () => history([{ thinks: false, speaks: false, calls: 1, oneRow: true, after: 'nothing' }]);

it.each([
  [
    'a reason for refusing',
    { content: 'The tool use was rejected. To tell you how to proceed, the user said:\nNo.' },
    [],
  ],
  ['a skill', {}, [{ type: 'text', text: 'Base directory for this skill: /x' }]],
  ['a pasted image', {}, [{ type: 'image' }]],
])('does not offer a call that carries %s', (_, change, beside) => {
  const held = oneCall();
  expect(foldableCalls(conversationOf(held))).toHaveLength(1);
  Object.assign(held[2].blocks[0], change);
  const { rows } = conversationOf(held);
  held[2].blocks.push(...beside);
  expect(foldableCalls({ ...conversationOf(held), rows })).toEqual([]);
});

describe('an archive', () => {
  function folded() {
    const log = join(scratch({ 's.jsonl': '' }), 's.jsonl');
    const conversation = conversationOf(oneCall());
    carryOutFold(conversation, foldableCalls(conversation), log);
    return { log, folder: archiveFolder(log) };
  }

  it('lasts as long as its log, and then expires alone', () => {
    const { log, folder } = folded();
    mkdirSync(join(folder, '..', 'other'));
    expireArchives(Date.now() + 400 * DAY);
    expect(existsSync(folder)).toBe(true);
    rmSync(log);
    expireArchives(Date.now());
    expect(existsSync(folder)).toBe(true);
    expireArchives(Date.now() + 2 * DAY);
    expect(readdirSync(join(folder, '..'))).toEqual(['other']);
  });

  it('is made young again when its conversation goes on', () => {
    const { log, folder } = folded();
    const later = Date.now() + 20 * DAY;
    renewArchive(log, later);
    expect(statSync(join(folder, '1.txt')).mtimeMs).toBeCloseTo(later, -4);
  });
});
