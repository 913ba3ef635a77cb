/** What it is worth to match something that `having` of `all` documents contain. */
export function rarity(having: number, all: number): number {
  return Math.log(1 + (Math.max(0, all - having) + 0.5) / (having + 0.5));
}

/** BM25's diminishing return on repeats: `k` sets how fast it levels off, and `b` how much length counts against it. */
export function saturate(count: number, relativeLength: number, k: number, b: number): number {
  return (count * (k + 1)) / (count + k * (1 - b + b * relativeLength));
}
