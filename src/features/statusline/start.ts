import { isUsableNode, MIN_NODE } from '../../base/node-version.ts';
import { runCompiled } from '../../store/code-cache.ts';

interface DrawBundle {
  printLine(widget?: string, typed?: boolean): Promise<string>;
}

/** Draws, and ends the process: all output is written, and an orderly shutdown would only add to the wait. */
export async function printStatusLine(widget?: string, typed?: boolean): Promise<void> {
  if (!isUsableNode(process.version)) return console.log(`cco needs Node ${MIN_NODE} or later`);
  await runCompiled<DrawBundle>('statusline-draw.cjs', ({ printLine }) => printLine(widget, typed));
  // An error message goes through a stream, which may not be done yet.
  if (!process.exitCode) process.exit();
}
