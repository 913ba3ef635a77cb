const MASK = 0xffff;

/** Nearly every term of a project misses the query, and an array says so much sooner than a map. */
export function sieveOf(keys: Iterable<number>): Uint8Array {
  const sieve = new Uint8Array(MASK + 1);
  for (const key of keys) sieve[key & MASK] = 1;
  return sieve;
}

/** True for each of the sieve's keys, and for a few others. */
export const mayHave = (sieve: Uint8Array, key: number): boolean => sieve[key & MASK] === 1;
