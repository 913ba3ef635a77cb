import { HOUR } from '../base/time.ts';

export const BLOCK_MS: number = 5 * HOUR;

export interface Block<T> {
  start: number;
  end: number;
  items: T[];
}

/**
 * Infers five-hour usage windows from requests, oldest first: one opens at a request's hour, and the next
 * with the first request after its end. The client's own `resets_at` is better, where there is one.
 */
export function fiveHourBlocks<T extends { at: number }>(items: Iterable<T>): Block<T>[] {
  const blocks: Block<T>[] = [];
  for (const item of items) {
    const open = blocks.at(-1);
    const start = Math.floor(item.at / HOUR) * HOUR;
    if (open && item.at < open.end) open.items.push(item);
    else blocks.push({ start, end: start + BLOCK_MS, items: [item] });
  }
  return blocks;
}
