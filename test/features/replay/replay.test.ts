import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Client, TARGETS, write } from '../../kit/index.ts';
import { ClaudeLog } from '../../support/claude-log.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { repository } from '../../support/scratch.ts';

it("tells where this project's sessions stopped, newest first", () => {
  const cwd = repository();
  const old = new ClaudeLog({ cwd, at: 1.7e12 }).prompt('first').reply({ text: 'All done.', input: 1e6 });
  const todos = [
    { content: 'Write it', status: 'completed' },
    { content: 'Test it', status: 'pending' },
  ];
  new ClaudeLog({ cwd })
    .prompt('add \u001b[31mretries')
    .tool('TodoWrite', { todos }, 'ok')
    .tool('Edit', { file_path: join(cwd, 'src/net.ts') }, 'ok', { cacheRead: 42_000 });
  new ClaudeLog({ cwd: '/elsewhere' }).reply();

  expect(ccoJson(['replay'], { cwd }).sessions).toMatchObject([
    {
      contextTokens: 42_000,
      edited: [{ path: 'src/net.ts' }],
      stop: { interruptedIn: 'Edit', openTodos: ['Test it'] },
    },
    { costUsd: expect.closeTo(6), edited: [], stop: { lastPrompt: 'first', lastReply: 'All done.' } },
  ]);
  expect(cco(['replay', '1'], { cwd }).stdout).toMatch(/Asked +add +\[31mretries/);
  rmSync(old.file);
  expect(ccoJson(['replay'], { cwd }).sessions[1].stop).toBeNull();
});

describe.each(TARGETS.slice(1))('on $name', (target) => {
  it('hands the model the session before', async () => {
    const cwd = repository();
    const client = new Client(target, { cwd });
    await client.run('start notes.md', [write(join(cwd, 'notes.md'), 'x'), { text: 'The title is next.' }]);
    expect((await client.run('/cco-replay', [])).last.text).toMatch(
      /Edited +notes.md[\s\S]*The title is next/,
    );
  });
});
