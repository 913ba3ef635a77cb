import { flag } from './define.ts';

export const budgetSettings = {
  'budget.auto': flag(
    false,
    'Fold at 80% of the budget, or recommend /compact where folding is unavailable.',
  ),
};
