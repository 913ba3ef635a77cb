import { readdirSync } from 'node:fs';
import { expect, vi } from 'vitest';
import { compose } from '../../../src/features/statusline/compose.ts';
import { factsOf, localSources } from '../../../src/features/statusline/gather.ts';
import { parsePayload } from '../../../src/features/statusline/payload.ts';
import { linesOf } from '../../../src/features/statusline/presets.ts';
import { cachePath } from '../../../src/features/statusline/sources/cache-file.ts';
import type { Job } from '../../../src/features/statusline/sources/jobs.ts';
import { lookOf } from '../../../src/features/statusline/style/look.ts';
import { type Config, defaultConfig } from '../../../src/store/config.ts';
import { makePrivateFolder } from '../../../src/store/files.ts';
import type { ClaudeLog } from '../../support/claude-log.ts';
import { cco } from '../../support/cli.ts';

export interface Drawing {
  config?: Partial<Config>;
  now?: number;
  columns?: number;
  env?: Record<string, string>;
  /** Receives what the draw would leave to a worker. */
  jobs?: Job[];
}

const SETTLED = { 'display.timezone': 'UTC', 'statusline.glyphs': 'unicode' } as const;

/** Draws in this process, at any time of day, and starts no worker. */
export function line(
  payload: object,
  { config: changes, now = Date.now(), columns, env = { NO_COLOR: '1' }, jobs = [] }: Drawing = {},
) {
  const config = { ...defaultConfig(), ...SETTLED, ...changes };
  const moment = { payload: parsePayload({ ...payload }), config, now };
  const facts = factsOf(
    moment,
    localSources(moment, new Map(), (job) => jobs.push(job)),
  );
  return compose(linesOf(config), facts, lookOf(config, facts.glyphs, env), columns).join('\n');
}

export function widget(name: string, payload: object, drawing: Drawing = {}) {
  return line(payload, { ...drawing, config: { ...drawing.config, 'statusline.lines': [[name]] } });
}

export const about = (log: ClaudeLog) => ({ session_id: log.sessionId, transcript_path: log.file });

/** Runs the bundle, as the client does. */
export function drawn(payload: object, args: string[] = [], env: Record<string, string> = {}) {
  const { status, stdout, stderr } = cco(['statusline', ...args], {
    input: JSON.stringify(payload),
    env: { NO_COLOR: '1', ...env },
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout.trimEnd();
}

export const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000, interval: 100 });

export function workersDone() {
  makePrivateFolder(cachePath('locks'));
  return eventually(() => expect(readdirSync(cachePath('locks'))).toEqual([]));
}

export const NOW = Date.parse('2026-05-21T19:30:00Z');
export const seconds = (iso: string) => Date.parse(iso) / 1000;

export const PAYLOAD = {
  cwd: '/nowhere/shop',
  model: { id: 'claude-sonnet-4-6', display_name: 'Sonnet 4.6' },
  cost: { total_cost_usd: 1.5, total_duration_ms: 720_000, total_lines_added: 5, total_lines_removed: 2 },
  context_window: {
    context_window_size: 200_000,
    current_usage: {
      input_tokens: 1000,
      cache_read_input_tokens: 80_000,
      cache_creation_input_tokens: 3000,
      output_tokens: 9000,
    },
  },
  prompt_cache: { expires_at: seconds('2026-05-21T19:34:00Z'), hit_ratio: 0.93 },
  rate_limits: {
    five_hour: { used_percentage: 42, resets_at: seconds('2026-05-21T21:00:00Z') },
    seven_day: { used_percentage: 18, resets_at: seconds('2026-05-25T09:00:00Z') },
  },
};
