import { amount, flag, text } from '../../store/settings/define.ts';

export const budgetSettings = {
  'budget.tokens': amount(0, 0, 10_000_000, "The context size to stay within. 0 means the model's window."),
  'budget.usd': amount(0, 0, 1_000_000, 'What one session may cost, in US dollars. 0 means no limit.'),
  'budget.model': text('', 'The model whose window is the budget. Empty means the one in use.'),
  'budget.warnings': flag(true, 'Warn at 50, 70, 85 and 95% of the budget.'),
  'budget.auto': flag(
    false,
    'Fold at 80% of the budget, or recommend /compact where folding is unavailable.',
  ),
  'budget.expiryNotice': flag(
    true,
    'Say what a prompt will cost when the cache of a large context has expired.',
  ),
};
