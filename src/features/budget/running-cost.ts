import { countOf, isObject, type JsonObject } from '../../base/json.ts';
import { sessionLogs } from '../../logs/claude/discover.ts';
import { mayHaveUsage } from '../../logs/claude/read-requests.ts';
import { parseRequest } from '../../logs/claude/request.ts';
import { scanJsonLines } from '../../logs/json-lines.ts';
import { fileSize } from '../../logs/tail.ts';
import type { Pricer } from '../../pricing/pricer.ts';
import { readDocument, writeDocument } from '../../store/documents.ts';
import { sessionPath } from '../../store/paths.ts';

/** How far a session's logs have been read, and what they cost up to there. */
interface Tally {
  usd: number;
  offsets: JsonObject;
  /** The price of each of the latest responses, whose further lines must not count again. */
  recent: JsonObject;
}

const RECENT_RESPONSES = 100;

const usdOf = (value: unknown): number => (typeof value === 'number' ? value : 0);

function parseTally({ usd, offsets, recent }: JsonObject): Tally | undefined {
  return typeof usd === 'number' && isObject(offsets) && isObject(recent)
    ? { usd, offsets, recent }
    : undefined;
}

/**
 * A session's cost so far, from only the new bytes of its logs. A copy of a response from far back counts
 * twice, so this is an upper bound: confirm it before telling anyone.
 */
export function runningCost(sessionId: string, transcriptPath: string, pricer: Pricer): number {
  const path = sessionPath(sessionId, 'budget', 'cost.json');
  const tally = readDocument(path, parseTally) ?? { usd: 0, offsets: {}, recent: {} };
  const recent = new Map(Object.entries(tally.recent));
  const grown = sessionLogs(transcriptPath).filter((file) => fileSize(file) > countOf(tally.offsets[file]));
  for (const file of grown) {
    const add = (entry: JsonObject, offset: number): void => {
      const request = parseRequest(entry, file, offset);
      if (!request) return;
      const counted = usdOf(recent.get(request.id));
      const usd = Math.max(counted, pricer.cost(request) ?? 0);
      tally.usd += usd - counted;
      recent.set(request.id, usd);
    };
    const from = countOf(tally.offsets[file]);
    tally.offsets[file] = scanJsonLines(file, add, { from, wanted: mayHaveUsage }).offset;
  }
  if (grown.length > 0) {
    writeDocument(path, { ...tally, recent: Object.fromEntries([...recent].slice(-RECENT_RESPONSES)) });
  }
  return tally.usd;
}
