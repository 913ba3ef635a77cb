import { isMissing } from '../base/errors.ts';
import { type JsonObject, parseObject } from '../base/json.ts';
import { readLines } from '../base/lines.ts';
import { appendLine } from './files.ts';
import { FORMAT_VERSION, refuseNewerFile, refuseNewerFormat } from './format.ts';

/** Adds an entry to a JSON Lines file that any number of processes append to at once. */
export function appendEntry(path: string, entry: object): void {
  refuseNewerFile(path);
  appendLine(path, JSON.stringify({ v: FORMAT_VERSION, ...entry }));
}

/** The whole entries after byte `from`, and the offset to go on from. Torn lines stay in the file, unread. */
export function readEntries(path: string, from = 0): { entries: JsonObject[]; offset: number } {
  const entries: JsonObject[] = [];
  let offset = from;
  try {
    for (const line of readLines(path, from)) {
      const entry = parseObject(line.text());
      if (entry) refuseNewerFormat(entry, path);
      if (entry) entries.push(entry);
      if (entry || line.terminated) offset = line.end;
    }
  } catch (error) {
    if (!isMissing(error)) throw error;
  }
  return { entries, offset };
}
