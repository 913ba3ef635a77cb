import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readFaults } from '../../src/store/faults.ts';
import { dataPath } from '../../src/store/paths.ts';
import { cco } from '../support/cli.ts';
import { HookedSession, runHook } from '../support/hook.ts';
import { PLUGIN_DIR } from '../support/plugin.ts';

const codeFile = () => dataPath('cache', 'code', readdirSync(dataPath('cache', 'code'))[0]);

function refusedRead() {
  const session = new HookedSession({ '.contextignore': '*.lock', 'a.lock': 'x' });
  const payload = session.payload('PreToolUse', session.readFields('a.lock').before);
  return () => runHook(payload).output.hookSpecificOutput.permissionDecisionReason;
}

const statusLine = () => () => cco(['statusline'], { input: '{"model":{"display_name":"Opus"}}' }).stdout;

describe.each([
  ['a hook', refusedRead, '*.lock'],
  ['the status line', statusLine, 'Opus'],
])('the compiled code of %s', (_name, prepare, shows) => {
  it('is written once for runs of one kind', () => {
    const run = prepare();
    run();
    const { ino } = statSync(codeFile());
    expect(run()).toContain(shows);
    expect(statSync(codeFile()).ino).toBe(ino);
  });

  it('is replaced, and never run, when it is cut short or altered', () => {
    const run = prepare();
    run();
    const whole = readFileSync(codeFile());
    const places = fc.sample(fc.noBias(fc.nat(whole.length - 4096)), { seed: 7, numRuns: 3 });
    const altered = places.map((at) => Buffer.from(whole).fill(0x5a, at, at + 4096));
    for (const damaged of [...altered, whole.subarray(0, whole.length / 2), Buffer.alloc(0)]) {
      writeFileSync(codeFile(), damaged);
      expect(run()).toContain(shows);
      expect(readFileSync(codeFile()).equals(damaged)).toBe(false);
    }
    expect(readFaults()).toEqual([]);
  });
});

it.each(['hook', 'hook-handle', 'statusline-draw'])(
  '%s names no module of Node that is slow to load',
  (name) => {
    const source = readFileSync(join(PLUGIN_DIR, 'dist', `${name}.cjs`), 'utf8');
    const named = new Set(source.match(/(?<=require\("(?:node:)?)\w+(?=["/])/g));
    // child_process is loaded only to start a worker.
    expect([...named].filter((one) => !/^(?:fs|path|os|vm|child_process)$/.test(one))).toEqual([]);
    expect(named).toContain('fs');
  },
);
