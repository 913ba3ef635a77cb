import { amount, flag } from './define.ts';

export const foldSettings = {
  'fold.enabled': flag(true, 'Fold old tool output out of the context when that pays.'),
  'fold.atTokens': amount(160_000, 20_000, 2_000_000, 'The context size past which to fold.'),
};
