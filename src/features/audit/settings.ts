import * as z from 'zod/mini';
import { amount, flag, setting } from '../../store/settings/define.ts';

const WEB_ADDRESS = /^https?:\/\/[^/@]+(?:\/|$)/i;

const webhookAddress = (): z.ZodMiniType<string> =>
  z.string().check(z.refine((text) => text === '' || (WEB_ADDRESS.test(text) && URL.canParse(text))));

export const anomalySettings = {
  'anomaly.minTokens': amount(10_000, 1000, 1_000_000, 'The smallest tool result that can be an anomaly.'),
  'anomaly.factor': amount(8, 2, 1000, "How many times its tool's rolling baseline a result must be."),
  'anomaly.notify': flag(true, 'Tell you in the client when a tool result is far above its baseline.'),
  'anomaly.desktop': flag(false, 'Show a desktop notification for such a result.'),
  'anomaly.webhook': setting(
    '',
    'Post such a result, as JSON with no paths or content, to this address.',
    'an http or https address with no user name, or empty',
    webhookAddress,
  ),
};
