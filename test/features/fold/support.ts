import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readEvents } from '../../../src/store/sessions.ts';
import { Client, type ClientOptions, MODULE, read, type SentRequest, type Turn } from '../../kit/index.ts';
import { scratch } from '../../support/scratch.ts';

/** About 10k tokens, with a mark that shows whether it is in a request. */
export const bigText = (n: number) =>
  `MARK-${n}-END\n${Array.from({ length: 40 }, (_, line) => `${n}.${line} ${'lorem ipsum '.repeat(58)}.`).join('\n')}\n`;

/** The client with the module, in a project of big files. */
export function project(
  options: Partial<ClientOptions> = {},
  extra: Record<string, string | Uint8Array> = {},
) {
  const files = Object.fromEntries(Array.from({ length: 24 }, (_, n) => [`f${n}.txt`, bigText(n)]));
  const cwd = scratch({ ...files, ...extra });
  const file = (n: number) => join(cwd, `f${n}.txt`);
  const reads = (from: number, to: number) =>
    Array.from({ length: to - from }, (_, i) => ({
      thinking: `Thought ${from + i}.`,
      text: `Words ${from + i}.`,
      calls: [read(file(from + i))],
    }));
  return { cwd, file, reads, client: new Client(MODULE, { cwd, model: 'claude-opus-4-7', ...options }) };
}

export const RECORD = '<cco-record';

/** The record in a request. There is never more than one. */
export function recordIn({ blocks }: SentRequest) {
  const records = blocks.flatMap(({ text }) => (text?.includes(RECORD) ? text : []));
  expect(records).toHaveLength(1);
  return records[0];
}

export const archiveOf = (request: SentRequest) => String(/^Archive folder: (.*)$/m.exec(request.text)?.[1]);

/** The file that the archive's index gives for a label. */
export function archived(request: SentRequest, label: string) {
  const index = readFileSync(join(archiveOf(request), 'index.txt'), 'utf8').split('\n');
  return join(archiveOf(request), String(index.find((line) => line.includes(label))?.split(' ')[0]));
}

export const foldsOf = ({ sessionId }: Turn) =>
  readEvents(sessionId).filter((event) => event.type === 'fold');
export const summariesIn = ({ requests }: Turn) => requests.filter((request) => request.kind === 'summary');
export const noticesIn = ({ output }: Turn) =>
  output.filter((line) => line.subtype === 'ui_log').map((line) => String(line.text));

export function logOf({ sessionId }: Turn) {
  const projects = join(homedir(), '.claude', 'projects');
  return join(projects, readdirSync(projects)[0], `${sessionId}.jsonl`);
}

/** Moves a finished session into the past. */
export function age(turn: Turn, ms: number) {
  const older = (_: string, time: string) => `"timestamp":"${new Date(Date.parse(time) - ms).toISOString()}"`;
  writeFileSync(logOf(turn), readFileSync(logOf(turn), 'utf8').replace(/"timestamp":"([^"]+)"/g, older));
}

export const PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==';
