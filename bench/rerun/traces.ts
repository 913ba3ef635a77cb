import { readFileSync } from 'node:fs';
import { type JsonObject, objectOf, parseObject } from '../../src/base/json.ts';
import { tokensIn } from './method.ts';
import { type Link, sizeOf } from './prompt.ts';

/** The log that the client wrote, with the times of the log that was played, so that idle gaps are the same. */
export function onLoggedClock(file: string, clock: Map<string, number>): string {
  const rows = readFileSync(file, 'utf8')
    .split('\n')
    .flatMap<JsonObject>((line) => parseObject(line) ?? []);
  let at = Math.max(...clock.values());
  // Backwards, since a prompt belongs to the time of the response after it.
  for (const row of rows.toReversed()) {
    at = clock.get(String(objectOf(row.message).id)) ?? at;
    if (row.timestamp) row.timestamp = new Date(at).toISOString();
  }
  return rows.map((row) => `${JSON.stringify(row)}\n`).join('');
}

function shown({ block, text }: Link): string {
  if (block?.signature) return '';
  if (!block?.input) return text;
  const fields = Object.entries(block.input).map(([key, value]) => `${key}: ${value}`);
  return [block.name, ...fields].join('\n');
}

/** A request as a person can read it. The tools and the system prompt are only counted. */
export function readable(chain: Link[]): string {
  const start = chain.findLastIndex(({ place }) => place === 'tools' || place === 'prompt') + 1;
  const heading = `${sizeOf(chain)} tokens, of which ${sizeOf(chain.slice(0, start))} are tools and system prompt`;
  const blocks = chain
    .slice(start)
    .map(
      (link) => `======== ${link.place}, ${link.block?.type}, ${tokensIn(link.text)} tokens\n${shown(link)}`,
    );
  return `${[heading, ...blocks].join('\n\n')}\n`;
}
