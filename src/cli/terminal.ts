import { errorCode } from '../base/errors.ts';
import { countOf } from '../base/json.ts';
import { decodeText, printable } from '../base/text.ts';
import { createScreen, DEFAULT_COLUMNS } from '../render/screen.ts';
import type { Surroundings } from './command.ts';
import type { Outcome } from './execute.ts';

const CLEAR_LINE = '\r\u001b[K';

async function readStdin(): Promise<string> {
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk);
  return decodeText(Buffer.concat(chunks));
}

async function confirm(question: string): Promise<boolean> {
  const { createInterface } = await import('node:readline/promises');
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  try {
    return /^y(es)?$/i.test((await terminal.question(`${question} [y/N] `)).trim());
  } finally {
    terminal.close();
  }
}

function terminalSurroundings(): Surroundings {
  const { env, stdout } = process;
  const color = !env.NO_COLOR && (countOf(env.FORCE_COLOR) > 0 || (stdout.isTTY && env.TERM !== 'dumb'));
  let showsProgress = false;
  const progress = (message: string): void => {
    if (!(message || showsProgress) || !process.stderr.isTTY) return;
    process.stderr.write(CLEAR_LINE + printable(message));
    showsProgress = message !== '';
  };
  return {
    cwd: process.cwd(),
    now: Date.now(),
    screen: createScreen(stdout.columns || countOf(env.COLUMNS) || DEFAULT_COLUMNS, Boolean(color)),
    isTerminal: stdout.isTTY,
    readStdin,
    progress,
    warn(message): void {
      progress('');
      process.stderr.write(`${printable(message)}\n`);
    },
    confirm: stdout.isTTY && process.stdin.isTTY ? confirm : undefined,
  };
}

export async function inTerminal(run: (surroundings: Surroundings) => Promise<Outcome>): Promise<void> {
  process.stdout.on('error', (error) => {
    // The reader, such as `head`, has seen enough.
    if (errorCode(error) === 'EPIPE') process.exit();
    throw error;
  });
  const { text, error, exitCode } = await run(terminalSurroundings());
  if (text) process.stdout.write(`${text}\n`);
  if (error) process.stderr.write(`${error}\n`);
  process.exitCode = exitCode;
}
