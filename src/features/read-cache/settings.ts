import { amount, flag } from '../../store/settings/define.ts';

export const guardSettings = {
  'readCache.enabled': flag(true, 'Withhold a Read whose exact text is still in the context.'),
  'contextignore.enabled': flag(true, 'Refuse Reads of files that a .contextignore names.'),
  'notes.maxTokens': amount(1000, 0, 100_000, 'The most that cco may send the model in notes, per session.'),
};
