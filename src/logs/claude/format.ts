import { isObject, objectOf } from '../../base/json.ts';
import type { LogFormat, ReadResult } from '../format.ts';
import { scanJsonLines } from '../json-lines.ts';
import { blocksOf, isClientText, promptOrigin, textOf } from './content.ts';
import { mayHaveUsage } from './read-requests.ts';
import { parseRequest } from './request.ts';

export const claudeLog: LogFormat = {
  agent: 'claude-code',
  hasEntry: ({ type, sessionId, leafUuid, message }) =>
    isObject(objectOf(message).usage) ||
    (typeof type === 'string' && (sessionId ?? leafUuid ?? objectOf(message).role) !== undefined),
  read(file, emit, from): ReadResult {
    return scanJsonLines(
      file,
      (entry, offset) => {
        const request = parseRequest(entry, file, offset);
        if (request) emit(request);
      },
      { from, wanted: mayHaveUsage },
    );
  },
  promptIn(entry): string | undefined {
    const text = entry.type === 'user' ? textOf(blocksOf(objectOf(entry.message).content)) : '';
    if (!text) return undefined;
    const origin = promptOrigin(entry, text);
    if (origin === 'command')
      return text.replace(/<command-message>.*?<\/command-message>|<\/?command-\w+>/gs, ' ');
    const isSubagentTask = entry.isSidechain === true && entry.isMeta !== true && !isClientText(text);
    return origin === 'human' || isSubagentTask ? text : undefined;
  },
};
