import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ClaudeLog } from '../../support/claude-log.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { scratch } from '../../support/scratch.ts';
import { ago, inHours, seed } from '../limits/support.ts';

describe("a subscription's limits in an export", () => {
  it('are the windows of the period, with a forecast for the open one', () => {
    const log = new ClaudeLog().reply({ output: 1000 });
    seed('5h', inHours(-200), [[inHours(-201), 100]]);
    seed('5h', inHours(3), [[ago(1), 80]]);
    const { limits } = ccoJson(['export', 'json']);
    expect(limits).toMatchObject([
      { readings: [[expect.any(String), 100]] },
      { forecast: [expect.any(String), 100] },
    ]);
    expect(limits[0].forecast).toBeUndefined();
    expect(ccoJson(['export', 'json', '--since', '3d']).limits).toHaveLength(1);
    expect(ccoJson(['export', 'json', '--input', log.file]).limits).toEqual([]);
  });

  it('name no folder or project when anonymized', () => {
    const folder = join(homedir(), 'secret-employer');
    new ClaudeLog({ cwd: '/work/secret-app', file: join(folder, 'projects/p/s.jsonl') }).reply({
      output: 1000,
    });
    seed('7d', inHours(30), [[ago(1), 40]], folder);
    const options = { env: { CLAUDE_CONFIG_DIR: folder } };
    const page = (...args: string[]) =>
      readFileSync(ccoJson(['export', 'html', '--output', scratch(), ...args], options).path, 'utf8');
    expect(page()).toContain('secret-employer');
    for (const text of [page('--anonymize'), cco(['export', 'json', '--anonymize'], options).stdout]) {
      expect(text).toMatch(/"window": ?"7d"/);
      expect(text).not.toMatch(/secret-(?:employer|app)/);
      expect(text).not.toContain(homedir());
    }
  });
});
