#!/usr/bin/env node

void import('./cli.ts').then(({ runInTerminal }) => runInTerminal(process.argv.slice(2)));
