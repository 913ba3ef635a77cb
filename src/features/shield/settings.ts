import { flag } from '../../store/settings/define.ts';

export const shieldSettings = {
  'shield.enabled': flag(true, 'Give short notes on wasteful reads, and on files that are edited together.'),
  'shield.greeting': flag(true, "At session start, one line: the week's saving, or what keeps being wasted."),
};
