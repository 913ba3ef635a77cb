import { describe, expect, it } from 'vitest';
import { SUMMARIES } from '../../src/cli/catalog.ts';
import { Client, COMMAND_HOOKS, MODULE } from '../kit/index.ts';
import { repository } from '../support/scratch.ts';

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
});
