import { stripVTControlCharacters as plain } from 'node:util';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { LineRule } from '../../../src/features/statusline/settings.ts';
import { readFaults } from '../../../src/store/faults.ts';
import { SETTINGS } from '../../../src/store/settings/all.ts';
import { displayWidth } from '../../../src/terminal/width.ts';
import { line, NOW, PAYLOAD, widget } from './support.ts';

const now = NOW;
const SEEDED = { seed: 6, numRuns: 150 };
const TRUE_COLOR = { COLORTERM: 'truecolor' };

describe('fitting', () => {
  it('gives up notes, then the least important widgets', () => {
    const at = (columns: number) => line(PAYLOAD, { now, columns });
    expect(at(76)).toBe('Sonnet 4.6 · shop · ████░░░░│░░ 42% · $1.50 · cache 4m · 5h 42% · 7d 18%');
    expect(at(40)).toBe('Sonnet 4.6 · ████░░░░│░░ 42% · $1.50');
  });

  it('stretches a gap to the edge, counting CJK and emoji as two cells', () => {
    const config = { 'statusline.lines': [['folder', 'gap', 'cost']] };
    expect(line({ ...PAYLOAD, cwd: '/日本語👩‍👩‍👧' }, { config, columns: 20 })).toBe(
      `日本語👩‍👩‍👧${' '.repeat(7)}$1.50`,
    );
    expect(line(PAYLOAD, { config })).toBe('shop  $1.50');
  });

  it('never exceeds the width, and lets no control character through', () => {
    const text = fc.oneof(
      fc.string({ unit: 'grapheme', maxLength: 40 }),
      fc.string({ unit: 'binary-ascii', maxLength: 60 }),
    );
    const check = fc.property(
      text,
      fc.integer({ min: 1, max: 150 }),
      fc.boolean(),
      (name, columns, powerline) => {
        const payload = { ...PAYLOAD, cwd: `/x${name}x`, session_name: `x${name}x` };
        const config = { 'statusline.preset': 'full', 'statusline.powerline': powerline } as const;
        for (const row of line(payload, { now, columns, config, env: TRUE_COLOR }).split('\n')) {
          expect(displayWidth(row)).toBeLessThanOrEqual(columns);
          expect(row.replace(/\p{Cc}\[[\d;]+m/gu, '')).not.toMatch(/\p{Cc}/u);
        }
      },
    );
    fc.assert(check, SEEDED);
  });

  it('takes any value in any field of the payload', () => {
    const anyOf = (sample: object): fc.Arbitrary<unknown> =>
      fc.record(
        Object.fromEntries(
          Object.entries(sample).map(([key, value]) => [
            key,
            typeof value === 'object'
              ? fc.oneof(anyOf(value), fc.jsonValue())
              : fc.oneof(fc.jsonValue(), fc.constant(value)),
          ]),
        ),
      );
    const check = fc.property(anyOf(PAYLOAD), (payload) => {
      expect(line(payload as object, { now, config: { 'statusline.preset': 'full' } })).not.toMatch(
        /NaN|undefined|Infinity/,
      );
    });
    fc.assert(check, SEEDED);
    expect(readFaults()).toEqual([]);
  });
});

describe('colour', () => {
  const config = { 'statusline.lines': [[{ widget: 'text', text: 'x', color: '#ff8700' }]] };

  it.each([
    [TRUE_COLOR, '\u001b[38;2;255;135;0mx\u001b[0m'],
    [{ TERM: 'xterm-256color' }, '\u001b[38;5;208mx\u001b[0m'],
    [{ TERM: 'xterm' }, '\u001b[33mx\u001b[0m'],
    [{ ...TRUE_COLOR, NO_COLOR: '1' }, 'x'],
  ])('suits %o', (env, expected) => {
    expect(line({}, { config, env })).toBe(expected);
  });

  it('points Powerline arrows away from each edge', () => {
    const config = { 'statusline.powerline': true, 'statusline.lines': [['model', 'folder', 'gap', 'cost']] };
    expect(plain(line(PAYLOAD, { config, env: TRUE_COLOR }))).toBe(
      ' Sonnet 4.6 \ue0b0 shop \ue0b0  \ue0b2 $1.50 ',
    );
  });

  it('links only to a plain address', () => {
    const link = (url: string) =>
      line(
        {},
        {
          env: TRUE_COLOR,
          config: { 'statusline.lines': [[{ widget: 'link', text: 'CI', url, color: 'plain' }]] },
        },
      );
    expect(link('https://example.com/ci')).toBe('\u001b]8;;https://example.com/ci\u0007CI\u001b]8;;\u0007');
    expect(link('https://example.com/\u0007\u001b[2J')).toBe('CI');
  });
});

describe('rules', () => {
  const cost = (...rules: Omit<LineRule, 'widget'>[]) =>
    widget('cost', PAYLOAD, {
      env: TRUE_COLOR,
      config: { 'statusline.rules': rules.map((rule) => ({ widget: 'cost', ...rule })) },
    });

  it.each([
    [{ above: 1.5 }, false],
    [{ atLeast: 1.5, below: 2 }, true],
    [{ atMost: 1 }, false],
    [{ when: 'context', above: 40 }, true],
    [{ when: 'model', contains: 'SONNET' }, true],
    [{ when: 'model', startsWith: 'opus' }, false],
    [{ when: 'folder', endsWith: '/shop' }, true],
    [{ when: 'model', oneOf: ['Opus 5', 'Sonnet 4.6'] }, true],
    [{ when: 'model', equals: 'Sonnet 4.6', not: true }, false],
    [{ when: 'vim' }, false],
    [{ when: 'vim', not: true }, true],
  ])('%o matches: %s', (test, matches) => {
    expect(cost({ ...test, hide: true })).toBe(matches ? '' : '$1.50');
  });

  it('applies them in order, up to a stop', () => {
    expect(cost({ color: 'green', bold: true }, { color: 'red' })).toBe('\u001b[1m\u001b[31m$1.50\u001b[0m');
    expect(cost({ color: 'green', stop: true }, { color: 'red' })).toBe('\u001b[32m$1.50\u001b[0m');
  });

  it('reveals a hidden widget by its id', () => {
    const config = {
      'statusline.lines': [
        [
          { widget: 'text', id: 'dear', text: 'Dear!', hide: true },
          { widget: 'text', text: 'Hi', hide: true },
        ],
      ],
      'statusline.rules': [{ widget: 'dear', when: 'cost', above: 1, hide: false }],
    };
    expect(line(PAYLOAD, { config })).toBe('Dear!');
  });

  it('draws with any rules that the setting accepts, and refuses the others', () => {
    const name = fc.constantFrom('cost', 'git', 'model', 'gap', '__proto__', '');
    const value = fc.oneof(
      fc.double({ noNaN: true }),
      fc.string(),
      fc.boolean(),
      fc.array(fc.string()),
      fc.constantFrom('red', '17', '#AABBCC'),
    );
    const key = fc.constantFrom(
      'above',
      'equals',
      'contains',
      'oneOf',
      'not',
      'color',
      'hide',
      'stop',
      'colour',
    );
    const rule = fc
      .tuple(name, name, key, value)
      .map(([widget, when, field, given]) => ({ widget, when, [field]: given }));
    let accepted = 0;
    const check = fc.property(fc.array(rule, { minLength: 1, maxLength: 2 }), (given) => {
      const rules = SETTINGS['statusline.rules'].parse(given);
      if (!rules) return;
      accepted++;
      expect(line(PAYLOAD, { now, env: TRUE_COLOR, config: { 'statusline.rules': rules } })).not.toContain(
        'NaN',
      );
    });
    fc.assert(check, { seed: 6, numRuns: 400 });
    expect(accepted).toBeGreaterThan(10);
    expect(accepted).toBeLessThan(400);
  });
});
