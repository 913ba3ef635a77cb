import { join, parse } from 'node:path';
import {
  countOf,
  isObject,
  type JsonObject,
  objectOf,
  objectsOf,
  parseObject,
  stringOf,
} from '../../base/json.ts';
import { readText } from '../../base/text.ts';
import type { Tokens } from '../../pricing/usage.ts';
import { workspaceProject } from '../editor-folders.ts';
import { estimatedCounts, modifiedAt, splitInput, textLength, timeOf } from '../fields.ts';
import type { Emit, LogFormat, ReadResult } from '../format.ts';
import { scanJsonLines } from '../json-lines.ts';
import { applyPatch } from './patches.ts';
import { STORE_RANK } from './stores.ts';

const MAX_DOCUMENT_BYTES = 256 * 1024 * 1024;

/** The counts have moved between versions of VS Code, and the oldest have none. */
function countsOf(turn: JsonObject): Tokens {
  const result = objectOf(turn.result);
  const places = [objectOf(result.metadata), objectOf(result.usage), result, turn];
  const input = places.map((place) => countOf(place.promptTokens)).find(Boolean);
  // The turn's own count sums its rounds, while the result has only the last round's.
  const output = Math.max(
    ...places.flatMap((place) => [place.outputTokens, place.completionTokens].map(countOf)),
  );
  if (input || output) return splitInput(input ?? 0, output);
  return estimatedCounts(textLength(turn.message), textLength(turn.response));
}

function emitTurns(session: JsonObject, turns: JsonObject[], file: string, emit: Emit): void {
  const sessionId = stringOf(session.sessionId) ?? parse(file).name;
  const project = workspaceProject(join(file, '..', '..')) ?? '';
  const created = timeOf(session.creationDate) ?? modifiedAt(file);
  for (const [index, turn] of turns.entries()) {
    const counts = countsOf(turn);
    if ('estimated' in counts && counts.outputTokens === 0) continue;
    const model = stringOf(objectOf(objectOf(turn.result).metadata).resolvedModel) ?? stringOf(turn.modelId);
    emit({
      id: `copilot:chat:${stringOf(turn.requestId) ?? `${sessionId}:${index}`}`,
      agent: 'copilot',
      sessionId,
      project,
      model: model ?? 'unknown',
      file,
      offset: 0,
      at: timeOf(turn.timestamp) ?? created,
      storeRank: STORE_RANK.chatSession,
      ...counts,
    });
  }
}

interface Chat {
  session: JsonObject;
  turns: JsonObject[];
  badLines: number;
}

function documentIn(file: string): Chat {
  const session = parseObject(readText(file, MAX_DOCUMENT_BYTES) ?? '');
  return { session: session ?? {}, turns: objectsOf(session?.requests), badLines: session ? 0 : 1 };
}

function journalIn(file: string): Chat {
  let session: JsonObject = {};
  // A turn that the user took back is cut from the document, but it was paid for.
  const turns = new Set<JsonObject>();
  const { badLines } = scanJsonLines(file, (patch) => {
    session = applyPatch(session, patch);
    for (const turn of objectsOf(session.requests)) turns.add(turn);
  });
  return { session, turns: [...turns], badLines };
}

const formatOf = (chatIn: (file: string) => Chat): LogFormat => ({
  agent: 'copilot',
  read(file, emit): ReadResult {
    const { session, turns, badLines } = chatIn(file);
    emitTurns(session, turns, file, emit);
    return { badLines };
  },
  promptsOf: (file) =>
    chatIn(file).turns.flatMap(({ timestamp, message }) => {
      const [at, text] = [timeOf(timestamp), stringOf(objectOf(message).text)];
      return at && text ? { at, text } : [];
    }),
});

export const copilotChatDocument: LogFormat = {
  ...formatOf(documentIn),
  hasEntry: ({ requests }) => Array.isArray(requests),
  hasHead: (head) => /^\s*\{\s*\n/.test(head) && /"requests"\s*:\s*\[/.test(head),
};

export const copilotChatJournal: LogFormat = {
  ...formatOf(journalIn),
  hasEntry: ({ kind, v, k }) => (kind === 0 && isObject(v)) || (typeof kind === 'number' && Array.isArray(k)),
};
