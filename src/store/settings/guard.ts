import { flag } from './define.ts';

export const guardSettings = {
  'readCache.enabled': flag(true, 'Withhold a Read whose exact text is still in the context.'),
  'contextignore.enabled': flag(true, 'Refuse Reads of files that a .contextignore names.'),
};
