import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { updateConfig } from '../../../src/store/config.ts';
import { bash, write } from '../../kit/index.ts';
import { writeFiles } from '../../support/scratch.ts';
import { archived, foldsOf, project, recordIn } from './support.ts';

/** Written by release 0.1.0 in the real client: two Reads and an Edit were folded, a line each. */
const FIXTURE = new URL('../../fixtures/folded-by-0.1.0/', import.meta.url);
const SESSION = '00000000-0000-4000-8000-000000000001';

it('a session that release 0.1.0 folded resumes, is guarded, and folds again with its archive intact', async () => {
  updateConfig({ 'fold.keepTokens': 0, 'fold.onExpiry': false });
  const { client, cwd } = project({}, { 'a.txt': 'by hand' });
  const folder = join(homedir(), '.claude', 'projects', realpathSync(cwd).replace(/[^a-z0-9]/gi, '-'));
  const placed = (name: string) =>
    readFileSync(new URL(name, FIXTURE), 'utf8').replaceAll('@PROJECT@', folder).replaceAll('@CWD@', cwd);
  const names = readdirSync(new URL('cco-fold', FIXTURE));
  const archive = join(folder, SESSION, 'tool-results', 'cco-fold');
  writeFiles(folder, { [`${SESSION}.jsonl`]: placed('log.jsonl') });
  writeFiles(archive, Object.fromEntries(names.map((name) => [name, placed(`cco-fold/${name}`)])));

  const full = { calls: [bash('echo full')], usage: { cache_read_input_tokens: 200_000 } };
  const turn = await client.run('New prompt.', [write(join(cwd, 'a.txt'), 'blind'), full], {
    resume: SESSION,
  });

  expect(turn.requests[0].text).toContain('[folded 1.txt] Read');
  expect(readFileSync(join(cwd, 'a.txt'), 'utf8')).toBe('by hand');
  expect(foldsOf(turn).map((fold) => fold.archive)).toEqual([archive]);
  for (const name of names)
    expect(readFileSync(join(archive, name), 'utf8')).toBe(placed(`cco-fold/${name}`));
  expect(readFileSync(archived(turn.last, 'a.txt'), 'utf8')).toContain('ALPHA text');
  const record = recordIn(turn.last);
  expect(record).toMatch(/<user>Old prompt\.<\/user>.*<reply>Old reply\.<\/reply>.*<user>New prompt\./s);
  expect(record).toMatch(/files that you changed">[^<]*b\.txt/);
  expect(turn.last.text).not.toMatch(/\[folded|Now I will/);
});
