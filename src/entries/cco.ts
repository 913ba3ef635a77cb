#!/usr/bin/env node
import { fstatSync } from 'node:fs';
import { printStatusLine } from '../statusline/start.ts';

/** Loading `node:tty` takes a draw too long, and a pipe needs no second look. */
async function isTyped(): Promise<boolean> {
  return fstatSync(0).isCharacterDevice() && (await import('node:tty')).isatty(0);
}

/** A status line is redrawn all day, so it goes straight to a small bundle of its own. */
async function main(argv: string[]): Promise<void> {
  const [name, ...rest] = argv;
  const widget = rest.length <= 2 ? /^--widget[= ]([^-\s]\S*)$/.exec(rest.join(' '))?.[1] : undefined;
  if (name === 'statusline' && (widget || rest.length === 0)) {
    const typed = await isTyped();
    if (widget || !typed) return printStatusLine(widget, typed);
  }
  if (name === 'usage') return (await import('./usage.ts')).runUsage(rest);
  if (name === 'pack') return (await import('./pack.ts')).runPack(rest);
  return (await import('./cli.ts')).runInTerminal(argv);
}

void main(process.argv.slice(2));
