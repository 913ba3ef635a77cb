import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Client, COMMAND_HOOKS } from '../kit/index.ts';
import { scratch } from '../support/scratch.ts';
import { downloaded } from './downloads.ts';

/** What the real client hands to PowerShell for a hook. A script stands in for it and writes that down. */
async function givenToPowerShell() {
  const bin = scratch({
    pwsh: '#!/bin/sh\nfor last; do :; done\nprintf %s "$last" >"$HOME/given"\ncat >/dev/null\n',
  });
  chmodSync(join(bin, 'pwsh'), 0o755);
  const client = new Client(COMMAND_HOOKS, { cwd: scratch(), env: { PATH: `${bin}:${process.env.PATH}` } });
  const file = join(String(client.pluginDir), 'hooks', 'hooks.json');
  writeFileSync(file, readFileSync(file, 'utf8').replaceAll('"type":"command"', '$&,"shell":"powershell"'));
  await client.run('Go.');
  return readFileSync(join(client.home, 'given'), 'utf8');
}

it('gives PowerShell a command that parses, and that runs nothing of the part for sh', async () => {
  const { Parser, Language } = await import(downloaded('web-tree-sitter@0.25.10', 'tree-sitter.js'));
  await Parser.init();
  const parser = new Parser();
  parser.setLanguage(
    await Language.load(downloaded('tree-sitter-powershell@0.26.4', 'tree-sitter-powershell.wasm')),
  );
  const command = await givenToPowerShell();
  const { rootNode } = parser.parse(`${command}\n`);
  expect(rootNode.hasError, `${command}\n${rootNode}`).toBe(false);
  const names = rootNode.descendantsOfType('command_name').map(({ text }: { text: string }) => text);
  expect(names).toEqual(['echo', 'Get-Command', 'node']);
  expect(command).toMatch(/\{ node "\$\{env:CLAUDE_PLUGIN_ROOT\}\/dist\/hook\.cjs" \}/);
});
