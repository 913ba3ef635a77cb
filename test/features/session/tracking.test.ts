import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fileReadByCommand } from '../../../src/logs/bash-read.ts';
import { toolTarget } from '../../../src/logs/tool-target.ts';
import { readEvents } from '../../../src/store/sessions.ts';
import { HookedSession } from '../../support/hook.ts';

describe('tracking', () => {
  const text = [{ type: 'text', text: 'secret' }];
  it.each([
    [
      'Read',
      { file_path: 'a.ts' },
      { type: 'text', file: { content: 'secret', numLines: 1 } },
      'read',
      10,
      'a.ts',
    ],
    ['Read', { file_path: 'a.png' }, { type: 'image', file: { base64: 'secret' } }, 'read', 0, 'a.png'],
    ['Edit', { file_path: 'a.ts' }, { originalFile: 'secret'.repeat(999) }, 'edit', 150, 'a.ts'],
    ['Write', { file_path: 'a.ts', content: 'secret' }, { content: 'secret' }, 'edit', 150, 'a.ts'],
    ['Glob', { pattern: 'secret' }, { filenames: ['a', 'b'] }, 'search', 3, undefined],
    ['Grep', { pattern: 'secret' }, { filenames: [], content: 'secret' }, 'search', 6, undefined],
    ['Bash', { command: 'head -n 5 a.ts' }, { stdout: 'secret', stderr: '' }, 'read', 6, 'a.ts'],
    ['Bash', { command: 'echo secret' }, { stdout: 'secret', stderr: '!' }, 'other', 7, undefined],
    ['Agent', { prompt: 'secret' }, { prompt: 'secret', content: text }, 'agent', 6, undefined],
    ['mcp__docs__find', { file_path: 'secret' }, text, 'other', 6, undefined],
  ])('records %s %j, and none of its text', async (tool, input, response, action, chars, name) => {
    const session = new HookedSession();
    await session.send('PostToolUse', {
      tool_name: tool,
      tool_input: input,
      tool_response: response,
      agent_id: 'x',
    });
    const events = readEvents(session.log.sessionId);
    const path = name && { path: join(session.cwd, name) };
    expect(events).toMatchObject([{ type: 'tool', tool, action, chars, agentId: 'x', ...path }]);
    expect(JSON.stringify(events)).not.toContain('secret');
  });

  it("never alters or answers a failing command's output", async () => {
    const session = new HookedSession();
    const call = { tool_name: 'Bash', tool_input: { command: 'cat gone.ts' }, error: 'No such file' };
    expect(await session.send('PostToolUseFailure', call)).toEqual({});
    expect(readEvents(session.log.sessionId)).toMatchObject([{ action: 'other', failed: true }]);
  });
});

describe('the file that a Bash command reads', () => {
  it.each([
    ['cat src/a.ts', 'src/a.ts'],
    ['cat -n "my file.ts" 2>/dev/null', 'my file.ts'],
    ['cat my\\ file.ts | head -50', 'my file.ts'],
    ["sed -n '10,20p;30,$p' a.ts", 'a.ts'],
    ['head -n 20 a.ts', 'a.ts'],
    ['tail -n +5 a.ts', 'a.ts'],
    ["nl -ba a.ts | sed -n '1,9p'", 'a.ts'],
    ["cd 'my app' && cat a.ts", 'my app/a.ts'],
    ['cd app && cat /etc/a.conf', '/etc/a.conf'],
  ])('is found in %s', (command, file) => {
    expect(fileReadByCommand(command)).toBe(file);
  });

  it.each([
    'cat a b',
    'cat a > b',
    'cat <<EOF',
    'cat *.ts',
    'cat "$FILE"',
    'cat a | grep x',
    'cat a; rm a',
    'cat a\nls',
    'cat a || true',
    'make && cat a',
    "sed -i 's/a/b/' a",
    "sed -n '1p' -i a",
    "cat 'unclosed",
    '',
  ])('is none in %j', (command) => {
    expect(fileReadByCommand(command)).toBeUndefined();
  });

  it('is none or a name, whatever the command', () => {
    const piece = fc.constantFrom(
      'cat ',
      'cd ',
      'sed -n ',
      '1p',
      'a',
      ' ',
      "'",
      '"',
      '\\',
      '&&',
      '|',
      '$',
      '-',
    );
    const property = fc.property(
      fc.array(piece, { maxLength: 30 }),
      (pieces) => fileReadByCommand(pieces.join('')) !== '',
    );
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('is resolved as on Windows for a Windows session', () => {
    expect(toolTarget('Bash', { command: 'cat src/a.ts' }, 'C:\\app').path).toBe('C:\\app\\src\\a.ts');
    expect(toolTarget('Bash', { command: 'cat /c/app/a.ts' }, 'C:\\app').path).toBe('C:\\app\\a.ts');
  });
});
