import { flag } from '../../store/settings/define.ts';

export const contextignoreSettings = {
  'contextignore.enabled': flag(true, 'Refuse Reads of files that a .contextignore names.'),
};
