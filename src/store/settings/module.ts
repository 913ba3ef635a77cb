import { flag } from './define.ts';

export const moduleSettings = {
  'module.enabled': flag(true, 'Run inside the client where it allows that. Folding and trimming need it.'),
};
