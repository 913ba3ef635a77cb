import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { bareEnv, run, scratchFolder } from '../support.ts';
import { writeFiles } from './player.ts';

/** The saving that a plugin's `cco simulate` projects from the logs in these result folders. */
export function simulatedPercent(plugin: string, settings: object, results: Map<string, string>): number {
  const home = scratchFolder();
  writeFiles([[join(home, '.cco', 'config.json'), JSON.stringify(settings)]]);
  for (const [id, folder] of results) {
    // A project each, as in the rerun, where no session has a history.
    cpSync(join(folder, 'log.jsonl'), join(home, '.claude', 'projects', id, `${id}.jsonl`));
  }
  const args = [join(plugin, 'dist', 'cco.cjs'), 'simulate', '--json'];
  return JSON.parse(run(process.execPath, args, { cwd: home, env: bareEnv(home) })).savedPercent;
}
