import { createHash } from 'node:crypto';
import type { Block } from '../../test/kit/messages.ts';
import { type Lifetime, tokensIn } from './method.ts';

interface Marked {
  cache_control?: { ttl?: Lifetime };
}

export interface SentBlock extends Block, Marked {
  tool_name?: string;
  content?: string | SentBlock[];
}

export interface SentTool extends Marked {
  name: string;
  defer_loading?: boolean;
}

export interface SentBody {
  model: string;
  stream?: boolean;
  tools?: SentTool[];
  system?: string | SentBlock[];
  messages: { role: string; content: string | SentBlock[] }[];
}

/** A tool, or a block of the system prompt or of a message. */
export interface Part {
  /** `tools`, `prompt`, or a message's role. */
  place: string;
  text: string;
  /** Set where the request asks for a cache entry. */
  mark?: Lifetime;
  block?: SentBlock;
}

export interface Link extends Part {
  /** Of this part and all before it. */
  hash: string;
  /** Of this part and all before it. */
  tokens: number;
}

/** The API takes this block as a header, not as part of the prompt. */
const BILLING_HEADER = 'x-anthropic-billing-header:';

export function blocksIn(content: string | SentBlock[] = []): SentBlock[] {
  return typeof content === 'string' ? [{ type: 'text', text: content }] : content;
}

const markOf = ({ cache_control }: Marked): Lifetime | undefined =>
  cache_control && (cache_control.ttl ?? '5m');

const definitionOf = (tool: SentTool): string => JSON.stringify({ ...tool, cache_control: undefined });

/** A deferred tool's definition stands where a search result refers to it, and nowhere else. */
function textOf(block: SentBlock, tools: SentTool[]): string {
  if (block.type === 'tool_use') return `${block.name} ${JSON.stringify(block.input)}`;
  if (block.type === 'tool_reference') {
    const tool = tools.find(({ name, defer_loading }) => defer_loading && name === block.tool_name);
    return tool ? definitionOf(tool) : '';
  }
  if (Array.isArray(block.content)) return block.content.map((inner) => textOf(inner, tools)).join('\n');
  return block.signature ?? block.text ?? block.content ?? '';
}

/** What the model is given, in the order in which the cache sees it. */
export function partsOf({ tools = [], system, messages }: SentBody): Part[] {
  const parts = tools
    .filter((tool) => !tool.defer_loading)
    .map((tool): Part => ({ place: 'tools', text: definitionOf(tool), mark: markOf(tool) }));
  const prompt = blocksIn(system).filter(({ text }) => !text?.startsWith(BILLING_HEADER));
  for (const { role, content } of [{ role: 'prompt', content: prompt }, ...messages]) {
    for (const block of blocksIn(content)) {
      parts.push({ place: role, text: textOf(block, tools), mark: markOf(block), block });
    }
  }
  return parts;
}

/** Hashes only what follows the start that `parts` shares with an earlier chain. */
export function chainOf(parts: Part[], earlier: Link[] = []): Link[] {
  let [hash, tokens, shared] = ['', 0, true];
  return parts.map(({ place, text, mark, block }, index) => {
    const known = earlier[index];
    shared &&= known?.place === place && known.text === text;
    if (shared && known) ({ hash, tokens } = known);
    else {
      hash = createHash('sha1').update(`${hash}${place}:`).update(text).digest('base64');
      tokens += tokensIn(text);
    }
    return { place, text, mark, block, hash, tokens };
  });
}

export function sizeOf(chain: Link[]): number {
  return chain.at(-1)?.tokens ?? 0;
}

/** The tools that the model can call without loading them first. */
export function toolsAtHand({ tools = [] }: SentBody, parts: Part[]): Set<string> {
  const names = new Set(tools.filter((tool) => !tool.defer_loading).map(({ name }) => name));
  for (const { block } of parts) {
    if (Array.isArray(block?.content))
      for (const { tool_name } of block.content) tool_name && names.add(tool_name);
  }
  return names;
}
