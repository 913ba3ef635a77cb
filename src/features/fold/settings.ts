import { amount, flag } from '../../store/settings/define.ts';

export const foldSettings = {
  'fold.enabled': flag(true, 'Fold the older part of a long conversation into a record when that pays.'),
  'fold.atTokens': amount(120_000, 20_000, 2_000_000, 'The context size past which to fold.'),
  'fold.onExpiry': flag(true, 'Also fold a large context whose prompt cache has expired.'),
  'fold.keepTokens': amount(4000, 0, 500_000, 'How much of the latest tool traffic a fold keeps.'),
};
