import { expect, it } from 'vitest';
import { judgeReads } from '../../../src/features/session/waste.ts';
import { readThreads } from '../../../src/logs/claude/read-threads.ts';
import { ClaudeLog } from '../../support/claude-log.ts';

const verdicts = (log: ClaudeLog) =>
  readThreads(log.file).flatMap((thread) => [...judgeReads(thread).values()]);
const reading = (path: string, text = 'plain text') =>
  new ClaudeLog().tool('Read', { file_path: path }, text);

it("looks at the text behind the client's note, and not at the note", () => {
  const text = '<system-reminder>See staleMemory.</system-reminder>\nUse parseHeader.';
  expect(verdicts(reading('a.md', text).reply({ text: 'parseHeader it is.' }))).toEqual(['used']);
  expect(verdicts(reading('a.md', text).reply({ text: 'staleMemory it is.' }))).toEqual(['unused']);
});

it.each(['AGENTS.md', '.claude/skills/style/references/tone.md'])('takes %s as followed', (path) => {
  expect(verdicts(reading(path).reply({ text: 'Done.' }))).toEqual(['used']);
});

it('counts a file that a later command names, but not one that is only read on', () => {
  expect(verdicts(reading('old.sql').tool('Bash', { command: 'git rm old.sql' }, ''))).toEqual(['used']);
  const paged = reading('old.sql').tool('Read', { file_path: 'old.sql', offset: 9 }, 'more');
  expect(verdicts(paged.reply({ text: 'Done.' }))).toEqual(['unused', 'unused']);
});

it('does not blame a re-read that an edit follows at once', () => {
  const log = reading('a.ts').tool('Read', { file_path: 'a.ts' }, 'plain text');
  expect(verdicts(log.tool('Edit', { file_path: 'a.ts' }, 'ok'))).not.toContain('repeat');
});

it("tells an old log's unnamed side chains apart", () => {
  const log = new ClaudeLog();
  const side = (uuid: string, parentUuid: string | null) => ({ uuid, parentUuid, isSidechain: true });
  for (const id of ['a', 'b']) {
    log.reply({ calls: [{ id, name: 'Read', input: { file_path: 'x.ts' } }], line: side(`${id}1`, null) });
  }
  for (const id of ['a', 'b']) {
    const content = [{ type: 'tool_result', tool_use_id: id, content: 'plain text' }];
    log.line({ type: 'user', message: { content }, ...side(`${id}2`, `${id}1`) });
  }
  for (const id of ['a', 'b']) log.reply({ text: 'Done.', line: side(`${id}3`, `${id}2`) });
  expect(verdicts(log)).toEqual(['unused', 'unused']);
});
