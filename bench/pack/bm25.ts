import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { isCode, kindOf } from '../../src/repository/source/kind.ts';

// The yardstick: textbook BM25 over a repository's tracked source files, tests left out, with no index.
// Usage: node bm25.cjs < TASK, in the repository. Prints the ten best paths.

const K = 1.2;
const B = 0.75;

function tokenize(text: string): string[] {
  return text.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g)?.map((word) => word.toLowerCase()) ?? [];
}

function documentOf(path: string): { path: string; length: number; counts: Map<string, number> }[] {
  try {
    const words = tokenize(`${path} ${readFileSync(path, 'utf8')}`);
    const counts = new Map<string, number>();
    for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
    return [{ path, length: words.length, counts }];
  } catch {
    // A broken link.
    return [];
  }
}

const documents = execFileSync('git', ['ls-files', '-z'], { encoding: 'utf8', maxBuffer: 2 ** 30 })
  .split('\0')
  .filter((path) => isCode(path) && kindOf(path) !== 'test')
  .flatMap(documentOf);
const meanLength = documents.reduce((sum, { length }) => sum + length, 0) / documents.length;
const terms = tokenize(readFileSync(0, 'utf8')).map((word) => {
  const having = documents.filter(({ counts }) => counts.has(word)).length;
  return { word, idf: Math.log(1 + (documents.length - having + 0.5) / (having + 0.5)) };
});
const scored = documents.map(({ path, length, counts }) => ({
  path,
  score: terms.reduce((sum, { word, idf }) => {
    const count = counts.get(word) ?? 0;
    return sum + (idf * count * (K + 1)) / (count + K * (1 - B + (B * length) / meanLength));
  }, 0),
}));
for (const { path } of scored.sort((a, b) => b.score - a.score).slice(0, 10)) console.log(path);
