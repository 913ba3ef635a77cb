import { flag } from '../../store/settings/define.ts';

export const readCacheSettings = {
  'readCache.enabled': flag(true, 'Withhold a Read whose exact text is still in the context.'),
};
