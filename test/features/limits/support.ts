import { symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { DAY, HOUR, MINUTE } from '../../../src/base/time.ts';
import { readingOf, type WindowName } from '../../../src/quota/reading.ts';
import { type Point, withReadings } from '../../../src/quota/series.ts';
import { updateSeries } from '../../../src/quota/store.ts';
import { Client, type ClientOptions, type Target } from '../../kit/index.ts';
import { scratch } from '../../support/scratch.ts';

export const ago = (minutes: number) => Date.now() - minutes * MINUTE;
export const inHours = (hours: number) => Math.round((Date.now() + hours * HOUR) / 1000) * 1000;

/** Stores readings as if they had come at their own times. */
export function seed(
  window: WindowName,
  resetsAt: number,
  points: Point[],
  folder = join(homedir(), '.claude'),
) {
  for (const [at, percent] of points) {
    const reading = readingOf(window, at, percent, resetsAt);
    if (!reading) throw new Error(`No reading can be ${percent}% at ${at} in this window.`);
    updateSeries({ agent: 'claude-code', folder }, reading, (known) => withReadings(known, [reading]));
  }
}

/** A status line payload's part. */
export const fiveHour = (used: unknown, resetsAt: number) => ({
  rate_limits: { five_hour: { used_percentage: used, resets_at: resetsAt / 1000 } },
});

/** A client that takes itself for a subscriber's, and a way to set what the API reports. */
export function subscriber(target: Target, options: Partial<ClientOptions> = {}) {
  const env = { ANTHROPIC_API_KEY: '', CLAUDE_CODE_OAUTH_TOKEN: 'dummy-token', ...options.env };
  const client = new Client(target, { cwd: scratch(), ...options, env });
  const resets = { '5h': inHours(3), '7d': inHours((2 * DAY) / HOUR) };
  function report(used: Record<WindowName, number>) {
    client.api.headers = { 'anthropic-ratelimit-unified-status': 'allowed' };
    for (const window of ['5h', '7d'] as const) {
      client.api.headers[`anthropic-ratelimit-unified-${window}-utilization`] = String(used[window] / 100);
      client.api.headers[`anthropic-ratelimit-unified-${window}-reset`] = String(resets[window] / 1000);
    }
  }
  return { client, resets, report };
}

export function pathWithoutNode() {
  const folder = scratch();
  for (const name of ['sh', 'bash']) symlinkSync(`/bin/${name}`, join(folder, name));
  return folder;
}
