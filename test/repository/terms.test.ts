import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bucketOf, bucketOfTerm, countOf, createSummarizer } from '../../src/repository/index/entry.ts';
import { splitParts } from '../../src/repository/source/parts.ts';
import { createScanner } from '../../src/repository/source/terms.ts';

const scan = createScanner();

function termsOf(text: string, scanner = scan): number[] {
  const terms: number[] = [];
  scanner(text, (term) => terms.push(term));
  return terms;
}

describe('the terms of a text', () => {
  it('splits a name at capitals, digits and underscores, as a pattern would', () => {
    const pattern = /[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g;
    const names = fc.string({ unit: fc.constantFrom(...'AZasz09_'), minLength: 1 });
    fc.assert(
      fc.property(names, (name) => void expect(splitParts(name)).toEqual(name.match(pattern) ?? [])),
      { seed: 1, numRuns: 2000 },
    );
  });

  it.each([
    'parse Parser parsed parsing parses',
    'retry retries retried',
    'map mapped mapping',
    'iterate iterator iteration',
    'line_buffer LineBuffer lineBuffers',
    'café_menu CafeMenu',
  ])('gives the same terms for each of: %s', (words) => {
    expect(new Set(words.split(' ').map((word) => termsOf(word).join())).size).toBe(1);
  });

  it('keeps apart words that only look inflected', () => {
    expect(new Set(termsOf('string str class clas status statu')).size).toBe(6);
  });

  it('gives the same terms after more distinct words than it remembers', () => {
    const used = createScanner();
    const text = 'parseHTTPHeaders 設定ファイル';
    used(`${text} ${Array.from({ length: 100_000 }, (_, index) => `name_${index}`).join(' ')}`, () => {});
    expect(termsOf(text, used)).toEqual(termsOf(text, createScanner()));
  });

  it('counts each text apart from the ones before it', () => {
    const summarize = createSummarizer(scan);
    const words = fc.oneof(fc.constantFrom('one', 'twoThree', 'ﷺ'), fc.string({ unit: 'grapheme' }));
    fc.assert(
      fc.property(fc.array(words, { maxLength: 40, size: 'max' }), (list) => {
        const buckets = termsOf(list.join(' ')).map(bucketOfTerm);
        const { postings, length } = summarize(list.join(' '));
        expect(length).toBe(buckets.length);
        expect(Array.from(postings, (posting) => [bucketOf(posting), countOf(posting)])).toEqual(
          [...new Set(buckets)].map((bucket) => [bucket, buckets.filter((one) => one === bucket).length]),
        );
      }),
      { seed: 1 },
    );
  });
});
