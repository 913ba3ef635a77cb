import { errorCode, errorMessage, UsageError, UserError } from '../base/errors.ts';
import { printable } from '../base/text.ts';
import { VERSION } from '../base/version.ts';
import { inspectConfig } from '../store/config.ts';
import { loadCommand, SUMMARIES } from './catalog.ts';
import type { Surroundings } from './command.ts';
import { commandHelp, overview } from './help.ts';
import { parseInput } from './parse.ts';
import { splitArguments } from './split.ts';
import { didYouMean } from './suggest.ts';

export interface Outcome {
  /** For standard output. */
  text: string;
  /** For standard error, when the command failed. */
  error?: string;
  exitCode: number;
  forModel?: boolean;
}

function failure(error: unknown, name: string): Outcome {
  const message = errorMessage(error).split('\n').map(printable).join('\n');
  if (error instanceof UsageError) {
    const help = SUMMARIES.has(name) ? `cco ${name} --help` : 'cco --help';
    return { text: '', error: `${message}\nSee: ${help}`, exitCode: 2 };
  }
  const expected = error instanceof UserError || errorCode(error) !== undefined;
  const detail =
    process.env.CCO_DEBUG && error instanceof Error ? error.stack : 'Set CCO_DEBUG=1 for the stack.';
  return { text: '', error: expected ? message : `cco ${name} failed: ${message}\n${detail}`, exitCode: 1 };
}

async function execute(name: string, given: string[] | string, surroundings: Surroundings): Promise<Outcome> {
  if (!SUMMARIES.has(name)) {
    throw new UsageError(`Unknown command "${name}".${didYouMean(name, [...SUMMARIES.keys()])}`);
  }
  const command = await loadCommand(name);
  const input = parseInput(command, typeof given === 'string' ? splitArguments(given, command) : given);
  if (input.options.help) return { text: commandHelp(name, command, surroundings.screen), exitCode: 0 };

  const { config, problems } = inspectConfig();
  // The doctor reports these as one of its checks.
  if (name !== 'doctor') for (const problem of problems) surroundings.warn(problem);
  const { data, text, exitCode = 0, forModel } = await command.run(input, { ...surroundings, config });
  return { text: input.options.json ? JSON.stringify(data, null, 2) : text, exitCode, forModel };
}

/** Runs a command, given its arguments or the raw text after a slash command. Never throws. */
export async function runCommand(
  name: string,
  given: string[] | string,
  surroundings: Surroundings,
): Promise<Outcome> {
  try {
    return await execute(name, given, surroundings);
  } catch (error) {
    return failure(error, name);
  } finally {
    surroundings.progress('');
  }
}

export async function runCommandLine(
  [first, ...rest]: string[],
  surroundings: Surroundings,
): Promise<Outcome> {
  if (first === '--version' || first === '-v') return { text: VERSION, exitCode: 0 };
  if (first !== undefined && !['help', '--help', '-h'].includes(first)) {
    return runCommand(first, rest, surroundings);
  }
  if (rest[0]) return runCommand(rest[0], ['--help'], surroundings);
  return { text: overview(surroundings.screen), exitCode: 0 };
}
