import type { Line } from '../../base/lines.ts';
import { addRecord } from '../dedupe.ts';
import { scanJsonLines } from '../json-lines.ts';
import type { RequestRecord } from '../record.ts';
import { parseRequest } from './request.ts';

const USAGE_KEY = Buffer.from('"usage"');

export function mayHaveUsage(line: Line): boolean {
  return line.bytes.includes(USAGE_KEY);
}

/** The requests in some logs, each once, oldest first. */
export function readRequests(files: string[]): RequestRecord[] {
  const records = new Map<string, RequestRecord>();
  for (const file of files) {
    scanJsonLines(
      file,
      (entry, offset) => {
        const record = parseRequest(entry, file, offset);
        if (record) addRecord(records, record);
      },
      { wanted: mayHaveUsage },
    );
  }
  return [...records.values()].sort((a, b) => a.at - b.at);
}
