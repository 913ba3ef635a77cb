import { installPath } from '../../base/install.ts';
import { fileSize } from '../../logs/tail.ts';
import { recordFault } from '../../store/faults.ts';
import type { Feature } from '../feature.ts';

export const scoring: Feature = {
  name: 'scoring',

  /** The client gives this hook little time, so the work goes to a process that outlives it. */
  async sessionEnd(_event, { transcriptPath, cwd }): Promise<void> {
    if (!transcriptPath || fileSize(transcriptPath) === 0) return;
    const { spawn } = await import('node:child_process');
    spawn(process.execPath, [installPath('dist', 'score.cjs'), cwd], {
      cwd: installPath('dist'),
      detached: true,
      stdio: 'ignore',
      windowsHide: true,
    })
      .on('error', (error) => recordFault('scoring', error))
      .unref();
  },
};
