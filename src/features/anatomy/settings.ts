import { amount } from '../../store/settings/define.ts';

/** Room for the totals, with which every map begins. */
export const MIN_ANATOMY_TOKENS = 200;

export const anatomySettings = {
  'anatomy.tokens': amount(
    2000,
    MIN_ANATOMY_TOKENS,
    1_000_000,
    'The most tokens that a repository map may take.',
  ),
};
