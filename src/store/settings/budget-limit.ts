import { amount, flag, text } from './define.ts';

/** The budget warns by these, and the fold and the status line go by them too. */
export const budgetLimitSettings = {
  'budget.tokens': amount(0, 0, 10_000_000, "The context size to stay within. 0 means the model's window."),
  'budget.model': text('', 'The model whose window is the budget. Empty means the one in use.'),
  'budget.auto': flag(
    false,
    'Fold at 80% of the budget, or recommend /compact where folding is unavailable.',
  ),
};
