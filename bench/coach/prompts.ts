import { readFileSync } from 'node:fs';

/** A labelled set: one prompt a line, under `[vague]` and then `[good]`. */
export function labelledPrompts(name: 'tuning' | 'held-out' | 'hard') {
  const [, vague, good] = readFileSync(new URL(`${name}.txt`, import.meta.url), 'utf8')
    .split(/^\[\w+\]/m)
    .map((part) => part.split(/\r?\n/).filter(Boolean));
  return { vague, good };
}
