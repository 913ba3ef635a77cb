import { amount } from '../../store/settings/define.ts';

export const packSettings = {
  'pack.budgetPercent': amount(25, 1, 100, 'The share of the effective context that a pack may fill.'),
};
