import { amount, flag } from '../../store/settings/define.ts';

export const limitsSettings = {
  'limits.notice': flag(true, 'Say once when a limit is past half and set to run out before its reset.'),
  'limits.planUsd': amount(
    0,
    0,
    100_000,
    'What your Claude plan costs a month, in US dollars. 0 means not set.',
  ),
  'limits.codexPlanUsd': amount(0, 0, 100_000, 'The same for the plan that you use Codex with.'),
};
