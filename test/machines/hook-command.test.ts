import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../scripts/build.ts';
import { hooksFile } from '../../scripts/hooks.ts';
import { cleanEnv } from '../support/cli.ts';
import { HookedSession, runHook } from '../support/hook.ts';
import { PLUGIN_DIR } from '../support/plugin.ts';
import { scratch } from '../support/scratch.ts';

const [path, text] = hooksFile();
const { command } = JSON.parse(text).hooks.UserPromptSubmit[0].hooks[0];

it('ships the hooks that the generator writes, in a form that Windows leaves alone', () => {
  expect(readFileSync(join(ROOT, path), 'utf8')).toBe(text);
  expect(text).not.toMatch(/\beval\b|PPID|\.sh\b/);
  // PowerShell's comment must last for all of the part for sh.
  expect(command.match(/<#|#>/g)).toEqual(['<#', '#>']);
});

it('prints plain ASCII, which no code page can spoil', () => {
  const session = new HookedSession({ 'día.lock': '', '.contextignore': 'día.lock\n' });
  const payload = session.payload('PreToolUse', session.readFields('día.lock').before);
  const options = { input: JSON.stringify(payload), env: cleanEnv(), encoding: 'utf8' } as const;
  expect(spawnSync(process.execPath, [join(PLUGIN_DIR, 'dist/hook.cjs')], options).stdout).toMatch(
    /^[ -~]+$/,
  );
  expect(runHook(payload).output.hookSpecificOutput.permissionDecisionReason).toContain('día.lock');
});

describe.each(['/bin/sh', '/bin/bash', '/bin/zsh'].filter(existsSync))('the hook command in %s', (shell) => {
  function run(prompt: string, variables: Record<string, string> = {}) {
    const input = JSON.stringify(new HookedSession().payload('UserPromptSubmit', { prompt }));
    const env = cleanEnv({ CLAUDE_PLUGIN_ROOT: PLUGIN_DIR, ...variables });
    const { status, stdout, stderr } = spawnSync(shell, ['-c', command], { input, env, encoding: 'utf8' });
    expect([status, stderr]).toEqual([0, '']);
    return stdout && JSON.parse(stdout).reason;
  }

  it("starts Node unless this very client's module has the event", () => {
    expect(run('/cco-config')).toContain('fold.atTokens');
    expect(run('/cco-config', { CCO_MODULE: '7', CLAUDE_PID: '8' })).toContain('fold.atTokens');
    expect(run('/cco-config', { CCO_MODULE: '7', CLAUDE_PID: '7' })).toBe('');
  });

  it("with no Node, stops only cco's own commands", () => {
    const noNode = { PATH: scratch() };
    expect(run('/cco:cco-pack "x" $(y)', noNode)).toMatch(/^\/cco-pack needs Node 20/);
    for (const prompt of ['/cco-mine', '/ccount', 'Say "prompt":"/cco"', 'What is /cco?'])
      expect(run(prompt, noNode)).toBe('');
  });
});
