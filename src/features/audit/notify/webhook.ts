import { errorCode } from '../../../base/errors.ts';

const TIMEOUT_MS = 5000;

/** Posts once, and follows no redirect. An error never has the address in it, since that is often a secret. */
export async function postToWebhook(address: string, payload: object): Promise<void> {
  const response = await fetch(address, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(payload),
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: Error) => {
    throw new Error(`anomaly.webhook could not be reached (${errorCode(error.cause) ?? error.name}).`);
  });
  await response.body?.cancel();
  if (!response.ok) throw new Error(`anomaly.webhook answered with status ${response.status}.`);
}
