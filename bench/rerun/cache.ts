import type { Tokens } from '../../src/pricing/usage.ts';
import type { Lifetime } from './method.ts';
import { type Link, sizeOf } from './prompt.ts';

const LIFETIME_MS: Record<Lifetime, number> = { '5m': 300_000, '1h': 3_600_000 };

export type PromptTokens = Omit<Tokens, 'outputTokens'>;

/**
 * The API's prompt cache. An entry is made only where a request has a mark. A request reads the longest live
 * entry that it starts with, which renews it, writes from there to its last mark, and pays plain input after that.
 */
export class PromptCache {
  private readonly entries = new Map<string, { lifetime: Lifetime; usedAt: number }>();

  bill(chain: Link[], now: number): PromptTokens {
    const cacheable = chain.slice(0, chain.findLastIndex(({ mark }) => mark) + 1);
    const hit = cacheable.findLast(({ hash }) => this.renew(hash, now));
    const read = hit?.tokens ?? 0;
    let [cached, forAnHour] = [read, 0];
    for (const { mark, hash, tokens } of cacheable) {
      if (!mark) continue;
      this.entries.set(hash, { lifetime: mark, usedAt: now });
      if (mark === '1h') forAnHour += Math.max(0, tokens - cached);
      cached = Math.max(cached, tokens);
    }
    return {
      inputTokens: sizeOf(chain) - cached,
      cacheReadTokens: read,
      cacheWriteTokens: cached - read,
      cacheWrite1hTokens: forAnHour,
    };
  }

  private renew(hash: string, now: number): boolean {
    const entry = this.entries.get(hash);
    if (!entry || now - entry.usedAt > LIFETIME_MS[entry.lifetime]) return false;
    entry.usedAt = now;
    return true;
  }
}
