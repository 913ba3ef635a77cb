import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { updateConfig } from '../../../src/store/config.ts';
import { readFaults } from '../../../src/store/faults.ts';
import { bash, SUMMARY, type Turn } from '../../kit/index.ts';
import { writeFiles } from '../../support/scratch.ts';
import { bigText, foldsOf, logOf, noticesIn, project, summariesIn } from './support.ts';

const SMALL_WINDOW = { model: 'claude-sonnet-4-6' };
const kinds = ({ requests }: Turn) => requests.map((request) => request.kind);

function userHook(event: string, command: string) {
  const hooks = { [event]: [{ hooks: [{ type: 'command', command }] }] };
  writeFiles(homedir(), { '.claude/settings.json': JSON.stringify({ hooks }) });
}

describe("the client's own behaviour stands", () => {
  it('when the archive cannot be written: one summary, no sooner than without cco', async () => {
    updateConfig({ 'fold.atTokens': 90_000 });
    const run = async (plugin?: false) => {
      const { client, reads } = project({ ...SMALL_WINDOW, plugin });
      return client.session(async (send) => {
        const first = await send('Hello.');
        if (plugin !== false) writeFiles(logOf(first).replace('.jsonl', ''), { 'tool-results/cco-fold': '' });
        // The client's own summary keeps the latest thinking, which the scripted API would refuse.
        return send(
          'Go.',
          reads(0, 17).map(({ calls }) => ({ calls })),
        );
      });
    };
    const withCco = await run();
    expect(summariesIn(withCco)).toHaveLength(1);
    expect(kinds(withCco)).toEqual(kinds(await run(false)));
    expect(foldsOf(withCco)).toEqual([]);
    expect(readFaults().map((fault) => fault.source)).toContain('fold');
  });

  it('when so much is to be kept that too little would leave', async () => {
    updateConfig({ 'fold.atTokens': 50_000, 'fold.keepTokens': 200_000 });
    const { client } = project();
    const steps = Array.from({ length: 8 }, (_, n) => ({ text: bigText(n), calls: [bash(`echo ${n}`)] }));
    const turn = await client.run('Go.', steps);
    expect(turn.last.tokens).toBeGreaterThan(90_000);
    expect([foldsOf(turn), summariesIn(turn)]).toEqual([[], []]);
    expect(noticesIn(turn).join()).not.toContain('compacted');
  });

  it('when folding is off, and on a /compact of the user', async () => {
    updateConfig({ 'fold.atTokens': 60_000 });
    const { client, reads } = project();
    await client.session(async (send) => {
      expect((await send('/cco-fold off')).text).toContain('Folding is off.');
      expect((await send('Go.', reads(0, 8))).last.text).toContain('MARK-0-END');
      await send('/cco-fold on');
      expect(summariesIn(await send('/compact keep the names'))[0]?.text).toContain('keep the names');
      const next = await send('Next.');
      expect(next.last.text).toContain(SUMMARY);
      expect(foldsOf(next)).toEqual([]);
    });
  });

  it('with a compaction window that the user set above the size for folding', async () => {
    const { client, reads } = project({ env: { CLAUDE_CODE_AUTO_COMPACT_WINDOW: '500000' } });
    const turn = await client.run('Go.', reads(0, 17));
    expect(turn.last.tokens).toBeGreaterThan(180_000);
    expect([foldsOf(turn), summariesIn(turn)]).toEqual([[], []]);
  });

  it('when a PreCompact hook of the user refuses', async () => {
    updateConfig({ 'fold.atTokens': 90_000 });
    userHook('PreCompact', 'echo not now >&2; exit 2');
    const { client, reads } = project();
    const turn = await client.run('Go.', reads(0, 9));
    expect([foldsOf(turn), summariesIn(turn)]).toEqual([[], []]);
    expect(turn.last.text).toContain('MARK-0-END');
  });
});

it("folds at a smaller window of the user's, runs their PreCompact hook, and leaves their variables as they were", async () => {
  userHook('PreCompact', 'echo ran >> "$HOME/seen"');
  const { client, reads } = project({ env: { CLAUDE_CODE_AUTO_COMPACT_WINDOW: '120000' } });
  const show = bash('echo "<$CLAUDE_CODE_AUTO_COMPACT_WINDOW|$CLAUDE_AUTOCOMPACT_PCT_OVERRIDE>"');
  const turn = await client.run('Go.', [...reads(0, 9), show]);
  expect([foldsOf(turn).length, summariesIn(turn)]).toEqual([1, []]);
  expect(turn.last.results.at(-1)?.text).toContain('<120000|>');
  expect(readFileSync(join(homedir(), 'seen'), 'utf8')).toBe('ran\n');
});

it.each(['claude-haiku-4-5', 'claude-sonnet-4-5', 'a-model-behind-a-gateway'])(
  'folds on %s, and puts the threshold back',
  async (model) => {
    updateConfig({ 'fold.atTokens': 90_000 });
    const { client, reads } = project({ model });
    const turn = await client.run('Go.', [...reads(0, 9), bash('echo "<$CLAUDE_AUTOCOMPACT_PCT_OVERRIDE>"')]);
    expect([foldsOf(turn).length, summariesIn(turn)]).toEqual([1, []]);
    expect(turn.last.results.at(-1)?.text).toContain('<>');
  },
);
