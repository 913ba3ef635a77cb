import { budgetLimitSettings } from '../../store/settings/budget-limit.ts';
import { amount, flag } from '../../store/settings/define.ts';

export const budgetSettings = {
  ...budgetLimitSettings,
  'budget.usd': amount(0, 0, 1_000_000, 'What one session may cost, in US dollars. 0 means no limit.'),
  'budget.warnings': flag(true, 'Warn at 50, 70, 85 and 95% of the budget.'),
  'budget.expiryNotice': flag(
    true,
    'Say what a prompt will cost when the cache of a large context has expired.',
  ),
};
