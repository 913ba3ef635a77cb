import { readInput, writeOutput } from '../base/stdio.ts';
import { decodeText } from '../base/text.ts';
import { draw } from '../features/statusline/draw.ts';
import { isWidgetName } from '../features/statusline/names.ts';
import { loadConfig } from '../store/config.ts';
import { recordFault } from '../store/faults.ts';

const KIND_CHARS = 20;

/**
 * Whatever goes wrong, the exit status stays 0. `typed` means that no payload is coming.
 * Names the kind of draw for the code cache.
 */
export async function printLine(widget?: string, typed = false): Promise<string> {
  try {
    const config = loadConfig();
    if (widget && !isWidgetName(widget, config)) {
      // The command line words the error, with a suggestion.
      await (await import('./cli.ts')).runInTerminal(['statusline', '--widget', widget]);
      return 'error';
    }
    const input = typed ? '' : decodeText(readInput());
    const line = await draw({ input, config, now: Date.now(), cwd: process.cwd(), widget });
    writeOutput(`${line}\n`);
    // A line grows as its sources fill, and runs more code as it does.
    return widget ?? `line of ${Math.ceil(line.length / KIND_CHARS)}`;
  } catch (error) {
    recordFault('statusline', error);
    return 'error';
  }
}
