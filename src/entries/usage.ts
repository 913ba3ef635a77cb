import { runWith } from '../cli/execute.ts';
import { inTerminal } from '../cli/terminal.ts';
import { command } from '../features/usage/command.ts';

/** With an up-to-date ledger, parsing the whole command line would take longer than the report. */
export function run(argv: string[]): Promise<void> {
  return inTerminal((surroundings) => runWith(() => command, 'usage', argv, surroundings));
}
