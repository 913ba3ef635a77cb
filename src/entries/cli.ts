export { runCommand } from '../cli/run.ts';
export { runInTerminal } from '../cli/terminal.ts';
