import { readFileSync } from 'node:fs';
import { createCarbonMeter } from '../../analysis/carbon.ts';
import { sumBy } from '../../base/collections.ts';
import { shortHash } from '../../base/hash.ts';
import { isObject, parseObject } from '../../base/json.ts';
import { VERSION } from '../../base/version.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import { PRICE_TABLE } from '../../pricing/table.ts';
import { totalsOf } from '../../pricing/totals.ts';
import type { Config } from '../../store/config.ts';
import { FORMAT_VERSION, refuseNewerFormat } from '../../store/format.ts';
import { storedSize, writeCache } from './cache-file.ts';
import { type Appraise, CountedResponses } from './counted.ts';
import type { Job } from './jobs.ts';
import type { Places } from './places.ts';

export interface Scan {
  config: Config;
  pricer: Pricer;
  now: number;
  /** Takes work that is too slow for a draw. Absent in the worker, which does it all. */
  defer?(job: Job): void;
}

/**
 * Sums over some logs, with the places up to which they hold. All of it is replaced in one step, so whichever
 * of several draws writes last, or is killed, sums and places belong together.
 */
export interface Tally<State> {
  state: State;
  places: Places;
  counted: CountedResponses;
}

/** Dollars and grams are stored, so a tally is void once anything that they depend on changes. */
function stampOf(config: Config): string {
  const settings = Object.entries(config).filter(([key]) => /^(?:pricing|carbon)\./.test(key));
  return shortHash(JSON.stringify([VERSION, PRICE_TABLE.date, settings]));
}

export function emptyTally<State>(state: State): Tally<State> {
  return { state, places: {}, counted: new CountedResponses() };
}

export function loadTally<State>(path: string, config: Config): Tally<State> | undefined {
  if (storedSize(path) === 0) return undefined;
  const bytes = readFileSync(path);
  const rows = bytes.subarray(bytes.indexOf(0x0a) + 1);
  const head = parseObject(bytes.toString('utf8', 0, bytes.length - rows.length));
  if (head) refuseNewerFormat(head, path);
  const isWhole = head?.rowBytes === rows.length && isObject(head.state) && isObject(head.places);
  if (!isWhole || head.stamp !== stampOf(config)) return undefined;
  return { state: head.state as State, places: head.places as Places, counted: new CountedResponses(rows) };
}

export function saveTally<State>(
  path: string,
  { state, places, counted }: Tally<State>,
  config: Config,
): void {
  const rows = counted.bytes();
  const head = {
    v: FORMAT_VERSION,
    stamp: stampOf(config),
    rowBytes: sumBy(rows, ({ length }) => length),
    state,
    places,
  };
  writeCache(path, Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), ...rows]));
}

export function appraiser({ config, pricer }: Scan): Appraise {
  const meter = createCarbonMeter(config);
  return (record) => {
    const { costUsd, unpricedModels } = totalsOf([record], pricer);
    return {
      usd: costUsd,
      unpriced: Math.min(1, unpricedModels.length),
      grams: meter(record)?.co2eGrams ?? 0,
    };
  };
}
