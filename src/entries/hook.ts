import { isUsableNode } from '../base/node-version.ts';
import { runCompiled } from '../store/code-cache.ts';
import { recordFault } from '../store/faults.ts';

// This bundle is compiled at every event, so it does no more than load the next one from the code cache.

type HandleBundle = typeof import('./hook-handle.ts');

function handle(): Promise<void> {
  return isUsableNode(process.version)
    ? runCompiled<HandleBundle>('hook-handle.cjs', ({ handleEvent }) => handleEvent())
    : import('./old-node.ts').then(({ explainOldNode }) => explainOldNode()).catch(() => {});
}

// With a listener the exit status stays 0, so no fault of ours stops the client's work.
process.on('uncaughtException', (error) => recordFault('hook', error));
// All output is written by now, and an orderly shutdown would only add to the wait.
void handle().then(() => process.exit());
