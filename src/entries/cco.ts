#!/usr/bin/env node
import { isUsableNode, MIN_NODE } from '../base/node-version.ts';
import { mayBeTerminal } from '../base/stdio.ts';
import { printStatusLine } from '../features/statusline/start.ts';
import { runCompiled } from '../store/code-cache.ts';

/** Loading `node:tty` takes a draw too long, and a pipe needs no second look. */
async function isTyped(): Promise<boolean> {
  return mayBeTerminal(0) && (await import('node:tty')).isatty(0);
}

/** These two have speed targets, so each has a bundle of its own, and its compiled code is kept. */
async function runOwnBundle(name: string, argv: string[]): Promise<void> {
  await runCompiled<typeof import('./usage.ts')>(`${name}.cjs`, async ({ run }) => {
    await run(argv);
    return argv.includes('--json') ? 'json' : 'text';
  });
  // An orderly shutdown would only add to the wait. Only a terminal may not have all the output yet.
  if (![1, 2].some(mayBeTerminal)) process.exit();
}

/** A status line is redrawn all day, so it goes straight to a small bundle of its own. */
async function main(argv: string[]): Promise<void> {
  const [name, ...rest] = argv;
  const widget = rest.length <= 2 ? /^--widget[= ]([^-\s]\S*)$/.exec(rest.join(' '))?.[1] : undefined;
  if (name === 'statusline' && (widget || rest.length === 0)) {
    const typed = await isTyped();
    if (widget || !typed) return printStatusLine(widget, typed);
  }
  // With --input nothing is written to the data folder, not even compiled code.
  const recordsNothing = rest.some((argument) => argument.startsWith('--input'));
  if ((name === 'usage' || name === 'pack') && !recordsNothing) return runOwnBundle(name, rest);
  return (await import('./cli.ts')).runInTerminal(argv);
}

if (isUsableNode(process.version)) {
  void main(process.argv.slice(2));
} else {
  console.error(
    `cco needs Node ${MIN_NODE} or later, and this is ${process.versions.node}. Get it from nodejs.org.`,
  );
  process.exitCode = 1;
}
