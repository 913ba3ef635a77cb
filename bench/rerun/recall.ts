import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Part } from './prompt.ts';
import type { Step } from './stage.ts';

/** Of the lines that the logged model used again, having last seen them before a cut. */
export interface Recall {
  used: number;
  inContext: number;
  inContextOrArchive: number;
}

/** Shorter lines, such as a closing brace, would be written the same without having been seen. */
const SHORTEST_LINE = 20;

/** Letters and digits only, so that indenting, quoting and staging do not hide a match. */
const squash = (text: string): string => text.replace(/[^\p{L}\p{N}\n]+/gu, '');

const linesIn = (texts: string[]): string[] =>
  squash(texts.join('\n'))
    .split('\n')
    .filter((line) => line.length >= SHORTEST_LINE);

function stringsIn(input: object = {}): string[] {
  return Object.entries(input).flatMap(([key, value]) =>
    typeof value === 'string' && key !== 'file_path' ? [value] : [],
  );
}

/** Follows a rerun, and looks each reused line up in what the latest cut left. */
export class RecallCounter {
  readonly recall: Recall = { used: 0, inContext: 0, inContextOrArchive: 0 };
  /** The first lines that were in neither place. */
  readonly lost: string[] = [];
  /** How many cuts there had been when each line last entered the context. */
  private readonly seen = new Map<string, number>();
  private cuts = 0;
  private context = '';
  private archive = '';

  /** `parts` is the first request after the cut. */
  noteCut(parts: Part[], archiveFolder: string): void {
    this.cuts++;
    const texts = parts.flatMap(({ block, text }) => (block?.input ? stringsIn(block.input) : [text]));
    this.context = squash(texts.join('\n'));
    const names = existsSync(archiveFolder) ? readdirSync(archiveFolder, { recursive: true }) : [];
    const files = names
      .map((name) => join(archiveFolder, String(name)))
      .filter((file) => statSync(file).isFile());
    this.archive = files.map((file) => squash(readFileSync(file, 'utf8'))).join('\n');
  }

  noteSeen(texts: string[]): void {
    for (const line of linesIn(texts)) this.seen.set(line, this.cuts);
  }

  noteStep({ text, calls }: Step): void {
    for (const line of linesIn([text, ...calls.flatMap(({ input }) => stringsIn(input))])) {
      if ((this.seen.get(line) ?? this.cuts) < this.cuts) this.count(line);
      this.seen.set(line, this.cuts);
    }
    this.noteSeen(calls.map(({ output }) => output));
  }

  private count(line: string): void {
    const inContext = this.context.includes(line);
    this.recall.used++;
    if (inContext) this.recall.inContext++;
    if (inContext || this.archive.includes(line)) this.recall.inContextOrArchive++;
    else if (this.archive && this.lost.length < 10) this.lost.push(line);
  }
}
