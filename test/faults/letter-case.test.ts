import { homedir } from 'node:os';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { refusingRule } from '../../src/features/contextignore/ignored-read.ts';
import { projectPath } from '../../src/store/paths.ts';
import { HookedSession } from '../support/hook.ts';
import { writeFiles } from '../support/scratch.ts';
import { TEXT } from './support.ts';

const { platform: real } = process;
const pretend = (value: string) => Object.defineProperty(process, 'platform', { value });
afterEach(() => void pretend(real));

describe.each([
  ['darwin', true],
  ['linux', false],
])('on %s, two spellings of a path being one file is %s', (platform, same) => {
  it("for a project's data", () => {
    pretend(platform);
    expect(projectPath('/Code/Caf\u00e9') === projectPath('/code/cafe\u0301')).toBe(same);
  });

  it('for a Read that the client wants before an edit', async () => {
    pretend(platform);
    const session = new HookedSession({ '.contextignore': '*.lock', 'a.lock': TEXT });
    const edit = { id: 'toolu_edit', name: 'Edit', input: { file_path: join(session.cwd, 'A.lock') } };
    session.log.reply({ calls: [edit] }).result(edit.id, 'File has not been read yet.', true);
    expect(await session.read('a.lock')).toBe(same ? 'text' : 'ignored');
  });

  it('for output that the client saved', () => {
    pretend(platform);
    writeFiles(homedir(), { '.contextignore': '*.txt' });
    expect(refusingRule(join(homedir(), '.Claude', 'out.txt'), homedir()) === undefined).toBe(same);
  });
});
