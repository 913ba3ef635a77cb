import { type JsonObject, objectOf, stringOf } from '../../base/json.ts';
import { blocksOf, textOf } from '../../logs/claude/content.ts';
import { parseRequest } from '../../logs/claude/request.ts';
import { contextTokens } from '../../pricing/usage.ts';
import { demandsRead } from './read-demand.ts';

const LINE_NUMBER = /^ *\d+[\t→]/gm;

const resultsOf = (entry: JsonObject): JsonObject[] =>
  blocksOf(objectOf(entry.message).content).filter(({ type }) => type === 'tool_result');

/** False if another hook rewrote the result, or the client saved it to a file and showed a preview. */
function showsText(result: JsonObject, text: string): boolean {
  return textOf(blocksOf(result.content)).replace(LINE_NUMBER, '').includes(text.trim());
}

/** After a rewind, the conversation goes on from a line before these. */
function leavesBranch(entries: JsonObject[]): boolean {
  const branch = new Set<unknown>();
  return entries.some((entry) => {
    branch.add(entry.uuid);
    // The result of a parallel call hangs on its own call, further up.
    const isPrompt = entry.type === 'user' && resultsOf(entry).length === 0;
    return (
      (isPrompt || entry.type === 'attachment') && 'parentUuid' in entry && !branch.has(entry.parentUuid)
    );
  });
}

/**
 * Looks in the log lines written since a Read for any sign that the model no longer has its text, or needs
 * it again. The log lags behind the conversation and can be switched off, so it only ever vetoes.
 */
export function checkLog(
  entries: JsonObject[],
  callId: string,
  text: string,
): { lost: boolean; grownTokens: number } {
  const isOurs = (block: JsonObject): boolean => block.tool_use_id === callId;
  const index = entries.findIndex((entry) => resultsOf(entry).some(isOurs));
  const later = entries.slice(Math.max(0, index));
  const results = later.flatMap(resultsOf);
  const result = results.find(isOurs);
  const sizes = later.flatMap((entry) => {
    const request = parseRequest(entry, '', 0);
    return request ? [contextTokens(request)] : [];
  });
  // A context that shrinks has lost something, and old tool results go first.
  const shrank = sizes.some((size, at) => size < (sizes[at - 1] ?? 0));
  const altered = result !== undefined && (!showsText(result, text) || leavesBranch(later));
  const compacted = later.some((entry) => stringOf(entry.subtype)?.endsWith('compact_boundary'));
  return {
    lost: altered || compacted || shrank || results.some(demandsRead),
    grownTokens: (sizes.at(-1) ?? 0) - (sizes[0] ?? 0),
  };
}
