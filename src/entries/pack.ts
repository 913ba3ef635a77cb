import { runWith } from '../cli/execute.ts';
import { inTerminal } from '../cli/terminal.ts';
import { command } from '../features/pack/command.ts';

/** A pack starts each task, and needs about a quarter of the whole command line's code. */
export function run(argv: string[]): Promise<void> {
  return inTerminal((surroundings) => runWith(() => command, 'pack', argv, surroundings));
}
