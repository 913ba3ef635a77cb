import { type Block, type Body, digest, meaningOf, textOf } from './messages.ts';

const CHARS_PER_TOKEN = 3;
const UNCACHED_TOKENS = 3;

const tokensIn = (text: string) => Math.ceil(text.length / CHARS_PER_TOKEN);

/** Bills as the API does: the longest prefix seen before is a cache read, and the rest is a cache write. */
export class Meter {
  private readonly cached = new Set<string>();

  expireCache() {
    this.cached.clear();
  }

  usage(body: Body, reply: Block[]) {
    const parts = [JSON.stringify(body.tools ?? []), textOf(body.system), ...body.messages.map(meaningOf)];
    let [key, total, read] = [body.model, 0, 0];
    for (const part of parts) {
      key = digest(key + part);
      total += tokensIn(part);
      if (this.cached.has(key)) read = total;
      this.cached.add(key);
    }
    return {
      input_tokens: UNCACHED_TOKENS,
      cache_read_input_tokens: read,
      cache_creation_input_tokens: total - read,
      output_tokens: tokensIn(textOf(reply)),
    };
  }
}
