import { describe, expect, it } from 'vitest';
import { SUMMARIES } from '../../src/cli/catalog.ts';
import { Client, COMMAND_HOOKS, interactive, MODULE, NO_TMUX } from '../kit/index.ts';
import { cco } from '../support/cli.ts';
import { repository, writeFiles } from '../support/scratch.ts';

const NOT_REPORTS = ['watch', 'pack', 'git', 'anatomy'];
const REPORTS = [...SUMMARIES.keys()].filter((name) => !NOT_REPORTS.includes(name));

describe.each([COMMAND_HOOKS, MODULE])('on $name', (target) => {
  it('answers every report with no data and no request, naming commands as the client takes them', async () => {
    await new Client(target, { cwd: repository() }).session(async (send) => {
      for (const name of REPORTS) {
        const { requests, output } = await send(name === 'session' ? '/cco' : `/cco-${name}`);
        expect(requests, name).toEqual([]);
        expect(JSON.stringify(output), name).not.toMatch(/CCO_DEBUG|undefined|NaN|Next: cco /);
      }
    });
  });

  it('shows the user the headline of what it hands the model', async () => {
    const cwd = repository({ 'retry.ts': 'export function retryUpload() {}\n' });
    const { output, last } = await new Client(target, { cwd }).run('/cco-pack retry upload');
    expect(last.text).toContain('retry.ts');
    expect(JSON.stringify(output)).toMatch(/1 file.*\(sent to the model\)/);
  });

  it.skipIf(NO_TMUX)('shows the start of each list on a screen of 80 columns', async () => {
    const cwd = repository({
      'src/upload/retry.ts': 'export function retryUpload() {}\n',
      'src/queue.ts': 'export const upload = 1;\n',
    });
    writeFiles(cwd, { 'src/draft.ts': 'export {};\n' });
    const lists = [
      ['/cco-pack retry upload', /src\/upload\/retry\.ts +\w/],
      ['/cco-git', /src\/draft\.ts +\w/],
      ['/cco-anatomy', /src\/ +~\d+ tokens in 3 files/],
    ] as const;
    await interactive(
      new Client(target, { cwd }),
      async (terminal) => {
        for (const [nth, [command, row]] of lists.entries()) {
          await terminal.submit(command, [{ text: `Answer ${nth}.` }]);
          expect(await terminal.waitFor(`Answer ${nth}.`)).toMatch(row);
        }
      },
      { columns: 80 },
    );
  });

  it.skipIf(NO_TMUX)('shows paths as they are, although they look like Markdown', async () => {
    const cwd = repository({ 'pkg/__init__.py': 'x = 1\n', 'src/view.ts': 'export {};\n' });
    expect(cco(['templates', 'create', 'mine', 'pkg/__init__.py', '*/view*'], { cwd }).status).toBe(0);
    await interactive(new Client(target, { cwd }), async (terminal) => {
      await terminal.submit('/cco-templates');
      const screen = await terminal.waitFor('Use one with');
      expect(screen).toContain('pkg/__init__.py */view*');
      expect(screen).not.toContain('```');
    });
  });
});
