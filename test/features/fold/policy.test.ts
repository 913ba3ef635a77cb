import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { budgetFoldTokens, type FoldContext, foldDue, planFold } from '../../../src/features/fold/policy.ts';
import { type ContextCall, callLabel, chooseItems } from '../../../src/features/fold/policy-items.ts';
import { defaultConfig } from '../../../src/store/config.ts';

const config = defaultConfig();

/** One call a turn, each of about `tokens`. */
function callsOf(tokens: number, ...kinds: (string | [string, object])[]): ContextCall[] {
  return kinds.map((kind, turn) => {
    const [name, input] = typeof kind === 'string' ? [kind, {}] : kind;
    return { id: `c${turn}`, name, input: { ...input }, turn, resultChars: tokens * 2.3, resultImages: 0 };
  });
}
const bashes = (count: number, tokens: number) => callsOf(tokens, ...Array(count).fill('Bash'));
const leaving = (calls: ContextCall[], keep = 0) => chooseItems(calls, keep).map(({ id }) => id);

describe('what leaves', () => {
  test('everything older than the working set', () => {
    expect(leaving(bashes(8, 1000), 5000)).toEqual(['c0', 'c1', 'c2', 'c3']);
  });

  test('none of the last three turns, unless they are very large', () => {
    expect(leaving(bashes(5, 10_000), config['fold.keepTokens'])).toEqual(['c0', 'c1']);
    expect(leaving(bashes(5, 25_000), config['fold.keepTokens'])).toEqual(['c0', 'c1', 'c2', 'c3']);
  });

  test('no plan, skill or answer from the user, and only the outdated todo lists', () => {
    const calls = callsOf(
      500,
      'TodoWrite',
      'ExitPlanMode',
      'Skill',
      'AskUserQuestion',
      ['Read', { file_path: 'C:\\app\\.claude\\skills\\x\\SKILL.md' }],
      ['Write', { file_path: '/home/me/.claude/plans/big-plan.md' }],
      'TodoWrite',
      'Bash',
    );
    expect(leaving(calls)).toEqual(['c0']);
  });

  test('never the latest turn, and never more when more is to be kept', () => {
    const sizes = fc.array(fc.tuple(fc.nat(100_000), fc.boolean()), { maxLength: 30 });
    const holds = fc.property(sizes, fc.nat(50_000), fc.nat(50_000), (given, keep, more) => {
      let turn = 0;
      const calls = given.map(([resultChars, isNewTurn], index) => {
        turn += Number(isNewTurn);
        return { id: `c${index}`, name: 'Bash', input: {}, turn, resultChars, resultImages: 0 };
      });
      expect(chooseItems(calls, keep).filter((call) => call.turn === turn)).toEqual([]);
      expect(leaving(calls, keep)).toEqual(expect.arrayContaining(leaving(calls, keep + more)));
    });
    fc.assert(holds, { seed: 3 });
  });

  test('is named on one line, with its whole path or the start of its command', () => {
    const file_path = `/${'long/'.repeat(30)}a.ts`;
    expect(callLabel({ name: 'Read', input: { file_path } })).toBe(`Read ${file_path}`);
    expect(callLabel({ name: 'Bash', input: { command: 'cd x\n  make' } })).toBe('Bash cd x make');
    expect(callLabel({ name: 'Bash', input: { command: 'cd "/my app" && make' } })).toBe('Bash make');
    expect(callLabel({ name: 'Bash', input: { command: '😀'.repeat(200) } })).toBe(
      `Bash ${'😀'.repeat(60)}…`,
    );
  });
});

describe('when to fold', () => {
  const context = (changes: Partial<FoldContext> = {}): FoldContext => ({
    calls: bashes(50, 2000),
    contextTokens: 160_000,
    thinkingTokens: 0,
    longCache: false,
    cacheExpired: false,
    ...changes,
  });
  const verdict = (trigger: Parameters<typeof planFold>[0], changes?: Partial<FoldContext>) =>
    planFold(trigger, context(changes), config).verdict;
  const cheapReads = { input: 8, output: 40, cacheRead: 0.2, cacheWrite: 10, cacheWrite1h: 16 };

  test.each([
    [149_999, false, {}, undefined],
    [150_000, false, {}, 'size'],
    [90_000, true, {}, 'expired'],
    [30_000, true, {}, undefined],
    [90_000, true, { 'fold.onExpiry': false }, undefined],
    [900_000, true, { 'fold.enabled': false }, undefined],
  ])('at %i tokens, expired: %s, with %o: %s', (contextTokens, cacheExpired, changes, due) => {
    expect(foldDue({ contextTokens, cacheExpired }, { ...config, ...changes })).toBe(due);
  });

  test('the break-even follows from the prices', () => {
    const { afterTokens, breakEvenRequests } = planFold('size', context({ rates: cheapReads }), config);
    const extra = (afterTokens + 15_000) * 10 + 3 * afterTokens * 0.2 - 160_000 * 0.2;
    expect(breakEvenRequests).toBe(Math.ceil(extra / ((160_000 - afterTokens - 15_000) * (0.2 + 0.01 * 10))));
  });

  test('waits where reads are cheap, unless the rewrite is due anyway', () => {
    expect(verdict('size')).toBe('fold');
    expect(verdict('size', { rates: cheapReads, longCache: true })).toBe('costly');
    expect(verdict('expired', { rates: cheapReads, longCache: true, cacheExpired: true })).toBe('fold');
  });

  test('takes no small step, unless a person asks', () => {
    expect(verdict('size', { calls: bashes(10, 2000) })).toBe('small');
    expect(verdict('manual', { calls: bashes(10, 2000) })).toBe('fold');
    expect(verdict('manual', { calls: bashes(1, 2000) })).toBe('small');
  });

  test('makes room for a budget even where that costs money', () => {
    expect(verdict('budget', { calls: bashes(12, 2000), contextTokens: 40_000 })).toBe('fold');
    expect(budgetFoldTokens({ 'budget.auto': true }, 50_000)).toBe(40_000);
    expect(budgetFoldTokens({ 'budget.auto': false }, 50_000)).toBeUndefined();
  });
});
