import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { logOf, project } from '../features/fold/support.ts';
import { Client, type ClientOptions, type Target, type Turn } from '../kit/index.ts';

const debugLog = () => join(homedir(), 'debug.log');

/** A project of big files, and a client that keeps a debug log. */
export function machine(target: Target, options: Partial<ClientOptions> = {}, files = {}) {
  const made = project({ args: ['--debug-file', debugLog()], ...options }, files);
  return { ...made, client: new Client(target, made.client.options) };
}

/** Command hooks that failed, and whatever the client held against the module. */
export function errorsIn(turn: Turn) {
  const lines = (path: string) => readFileSync(path, 'utf8').split('\n');
  return [
    ...lines(logOf(turn)).filter((line) => /"hook_(?:non_blocking_error|error_during_execution)"/.test(line)),
    ...lines(debugLog()).filter((line) =>
      /\bcco(?:@inline)?:? .*(?:not load(?!.*not turned on)|failed|skipped(?!: re-entry)|threw)/.test(line),
    ),
  ];
}

/** What the user was told about Node, by the module or by a command hook. */
export function nodeNoticesIn({ output }: Turn) {
  const told = output.filter(({ subtype }) => subtype === 'ui_log' || subtype === 'hook_response');
  return told.map(({ text, stdout }) => String(text ?? stdout)).filter((text) => text.includes('Node'));
}
