import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sumBy } from '../../../src/base/collections.ts';
import { settleOverlaps } from '../../../src/features/audit/overlap.ts';

const fix = (savings: Record<string, number>) => ({
  savings: Object.entries(savings).map(([conversation, usd]) => ({ conversation, usd })),
});
const BILLS = new Map(Object.entries({ a: 100, b: 100 }));
const settled = (...fixes: ReturnType<typeof fix>[]) =>
  settleOverlaps(fixes, BILLS).map(({ periodUsd }) => periodUsd);

test('a second fix saves only on what the first left', () => {
  expect(settled(fix({ a: 50 }), fix({ a: 80 }))).toEqual([80, expect.closeTo(10)]);
});

test('fixes in different conversations keep their whole saving', () => {
  expect(settled(fix({ a: 50 }), fix({ b: 80 }))).toEqual([80, 50]);
});

test('what a fix costs in one conversation comes off its saving in another', () => {
  expect(settled(fix({ a: 50, b: -20 }))).toEqual([30]);
  expect(settled(fix({ a: 10, b: -20 }))).toEqual([0]);
});

test('whatever the fixes claim, together they never exceed the spend', () => {
  const key = fc.constantFrom('a', 'b', 'c', 'd');
  const dollars = (min: number) => fc.integer({ min, max: 100_000 }).map((cents) => cents / 100);
  const fixes = fc.array(
    fc.record({ savings: fc.array(fc.record({ conversation: key, usd: dollars(-20_000) })) }),
  );
  const property = fc.property(fixes, fc.array(fc.tuple(key, dollars(0))), (claims, entries) => {
    const bills = new Map(entries);
    const results = settleOverlaps(claims, bills);
    expect(sumBy(results, ({ periodUsd }) => periodUsd)).toBeLessThanOrEqual(
      sumBy(bills.values(), Number) + 1e-6,
    );
    for (const { periodUsd, aloneUsd } of results) {
      expect(periodUsd).toBeGreaterThanOrEqual(0);
      expect(periodUsd).toBeLessThanOrEqual(aloneUsd + 1e-6);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});
