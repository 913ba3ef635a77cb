import { flag } from './define.ts';

export const anomalySettings = {
  'anomaly.notify': flag(true, 'Tell you in the client when a tool result is far above its baseline.'),
};
