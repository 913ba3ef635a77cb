import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { withDatabase } from '../../src/logs/sqlite/database.ts';
import { scratch } from '../support/scratch.ts';
import { sqlite } from './support.ts';

const rowsIn = (bytes, table = 't') =>
  withDatabase(join(scratch({ db: bytes }), 'db'), (database) => [...database.rows(table)]);

it('reads back what SQLite wrote, at any page size and encoding', () => {
  const long = fc.nat(9000).map((length) => 'é1'.repeat(length));
  const value = fc.oneof(
    fc.maxSafeInteger(),
    fc.integer(),
    fc.constantFrom(0, 1, null, 1.5),
    fc.string(),
    long,
  );
  fc.assert(
    fc.property(
      fc.constantFrom(512, 4096, 65_536),
      fc.constantFrom('UTF-8', 'UTF-16le', 'UTF-16be'),
      fc.array(fc.tuple(value, value), { maxLength: 150, size: 'max' }),
      (pageSize, encoding, rows) => {
        const schema = `PRAGMA page_size = ${pageSize}; PRAGMA encoding = '${encoding}';
        CREATE TABLE t (id INTEGER PRIMARY KEY, -- a, comment
          "a" DEFAULT (max(1, 2)), b, CHECK (id > 0))`;
        const read = rowsIn(sqlite(schema, { t: rows.map((row) => [null, ...row]) }));
        expect(read).toEqual(rows.map(([a, b], index) => ({ id: index + 1, a, b })));
      },
    ),
    { seed: 1, numRuns: 25 },
  );
});

it('ends with rows or a plain error, whatever bytes are damaged', () => {
  const rows = Array.from({ length: 40 }, (_, index) => ['x'.repeat(index * 30)]);
  const sound = sqlite('PRAGMA page_size = 512; CREATE TABLE t (a)', { t: rows });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(sound.length / 512 - 1), fc.nat(20), fc.nat(255)), { minLength: 3 }),
      (hits) => {
        const bytes = Buffer.from(sound);
        for (const [page, at, byte] of hits) bytes[page * 512 + at] = byte;
        try {
          rowsIn(bytes);
        } catch (error) {
          expect(error.message).toMatch(/database is damaged/);
        }
      },
    ),
    { seed: 2, numRuns: 200 },
  );
});
