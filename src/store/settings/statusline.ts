import { choice } from './define.ts';

export const statuslineSettings = {
  'statusline.preset': choice(
    'default',
    ['minimal', 'default', 'full'],
    'Which widgets the status line shows.',
  ),
};
