import { decodeText } from '../base/text.ts';
import { readInput, writeOutput } from '../hooks/stdio.ts';
import { draw } from '../statusline/draw.ts';
import { isWidgetName } from '../statusline/names.ts';
import { loadConfig } from '../store/config.ts';
import { recordFault } from '../store/faults.ts';

/** Whatever goes wrong, the exit status stays 0. `typed` means that no payload is coming. */
export async function printLine(widget?: string, typed = false): Promise<void> {
  try {
    const config = loadConfig();
    if (widget && !isWidgetName(widget, config)) {
      // The command line words the error, with a suggestion.
      return await (await import('./cli.ts')).runInTerminal(['statusline', '--widget', widget]);
    }
    const input = typed ? '' : decodeText(readInput());
    writeOutput(`${await draw({ input, config, now: Date.now(), cwd: process.cwd(), widget })}\n`);
  } catch (error) {
    recordFault('statusline', error);
  }
}
