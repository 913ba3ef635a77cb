import { choice } from '../../store/settings/define.ts';

export const coachSettings = {
  'coach.mode': choice(
    'inject',
    ['inject', 'show', 'off'],
    'For a weak opening request: guide the model, show you a hint, or do nothing.',
  ),
};
