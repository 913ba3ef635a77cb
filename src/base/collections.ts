export function sumBy<T>(items: Iterable<T>, value: (item: T) => number): number {
  let sum = 0;
  for (const item of items) sum += value(item);
  return sum;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  let lastKey: K | undefined;
  let group: T[] | undefined;
  for (const item of items) {
    const key = keyOf(item);
    // Items mostly come in runs with one key.
    if (!group || key !== lastKey) {
      group = groups.get(key) ?? [];
      groups.set(key, group);
      lastKey = key;
    }
    group.push(item);
  }
  return groups;
}
