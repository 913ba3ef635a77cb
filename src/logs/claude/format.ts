import { isObject, objectOf } from '../../base/json.ts';
import type { LogFormat } from '../format.ts';
import { blocksOf, isClientText, promptOrigin, textOf } from './content.ts';
import { readClaudeLog } from './read-log.ts';

export const claudeLog: LogFormat = {
  agent: 'claude-code',
  hasEntry: ({ type, sessionId, leafUuid, message }) =>
    isObject(objectOf(message).usage) ||
    (typeof type === 'string' && (sessionId ?? leafUuid ?? objectOf(message).role) !== undefined),
  read: readClaudeLog,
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
