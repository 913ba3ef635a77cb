import { shortHash } from '../../../base/hash.ts';
import { mergeCopies } from '../../../logs/dedupe.ts';
import type { RequestRecord } from '../../../logs/record.ts';

/** What one response adds to a sum. `unpriced` is 1 or 0. */
export interface Share {
  at: number;
  inputTokens: number;
  outputTokens: number;
  cacheReadTokens: number;
  cacheWriteTokens: number;
  usd: number;
  unpriced: number;
  grams: number;
}

export type Appraise = (record: RequestRecord) => Pick<Share, 'usd' | 'unpriced' | 'grams'>;

type Row = [
  key: string,
  at: number,
  isSide: number,
  input: number,
  output: number,
  read: number,
  write: number,
  usd: number,
  unpriced: number,
  grams: number,
];

/** Past this many look-ups, parsing all rows is quicker than searching their bytes. */
const MAX_SEARCHES = 200;

function shareOf(row: Row): Share {
  const [, at, , inputTokens, outputTokens, cacheReadTokens, cacheWriteTokens, usd, unpriced, grams] = row;
  return { at, inputTokens, outputTokens, cacheReadTokens, cacheWriteTokens, usd, unpriced, grams };
}

function findRow(rows: Buffer, key: string): Row | undefined {
  const start = rows.lastIndexOf(`["${key}"`);
  return start < 0 ? undefined : JSON.parse(rows.toString('latin1', start, rows.indexOf(0x0a, start)));
}

/**
 * The responses that a sum has counted, one JSON line each; of two lines for one response, the later holds.
 * They stay bytes, so a draw that meets one new response does not parse the thousands before it.
 */
export class CountedResponses {
  private rows = new Map<string, Row>();
  private searches = 0;

  /** `settled` is the bulk of the rows, which a draw reads and does not write; `recent` follows it. */
  constructor(
    public settled: Buffer = Buffer.alloc(0),
    private recent: Buffer = Buffer.alloc(0),
  ) {}

  /** Counts a copy of a response, and gives what it contributed before and does now. */
  add(record: RequestRecord, appraise: Appraise): { before?: Share; after: Share } | undefined {
    const key = shortHash(record.id);
    const row = this.find(key);
    const before = row && shareOf(row);
    const known = row && { ...record, ...before, agentId: row[2] ? 'side' : undefined, offset: 0 };
    const merged = known ? mergeCopies(known, record) : record;
    if (merged === known) return undefined;
    const { usd, unpriced, grams } =
      before && merged.outputTokens !== record.outputTokens ? before : appraise(merged);
    const { at, agentId, inputTokens, outputTokens, cacheReadTokens, cacheWriteTokens } = merged;
    const rounded = [Number(usd.toFixed(9)), unpriced, Number(grams.toFixed(4))] as const;
    const next: Row = [
      key,
      at,
      agentId ? 1 : 0,
      inputTokens,
      outputTokens,
      cacheReadTokens,
      cacheWriteTokens,
      ...rounded,
    ];
    this.rows.set(key, next);
    return { before, after: shareOf(next) };
  }

  forgetBefore(at: number): void {
    this.parseAll();
    for (const [key, row] of this.rows) if (row[1] < at) this.rows.delete(key);
  }

  /** The rows that follow the settled ones. */
  unsettled(): Buffer {
    const added = [...this.rows.values()].map((row) => `${JSON.stringify(row)}\n`);
    return Buffer.concat([this.recent, Buffer.from(added.join(''))]);
  }

  private find(key: string): Row | undefined {
    if (++this.searches === MAX_SEARCHES) this.parseAll();
    return this.rows.get(key) ?? findRow(this.recent, key) ?? findRow(this.settled, key);
  }

  private parseAll(): void {
    const lines = Buffer.concat([this.settled, this.recent]).toString('latin1').split('\n').filter(Boolean);
    const parsed = lines.map((line): Row => JSON.parse(line));
    this.rows = new Map([...parsed, ...this.rows.values()].map((row) => [row[0], row]));
    this.settled = Buffer.alloc(0);
    this.recent = Buffer.alloc(0);
  }
}
