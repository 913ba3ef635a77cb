import { choice } from './define.ts';

export const carbonSettings = {
  'carbon.method': choice(
    'token',
    ['token', 'time'],
    'Estimate emissions from token counts or from generation time.',
  ),
};
