import { runCommandLine } from '../cli/run.ts';
import { inTerminal } from '../cli/terminal.ts';

export { runCommand } from '../cli/run.ts';

export function runInTerminal(argv: string[]): Promise<void> {
  return inTerminal((surroundings) => runCommandLine(argv, surroundings));
}
