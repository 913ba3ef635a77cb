import { isUsableNode } from '../base/node-version.ts';
import { createScreen } from '../terminal/screen.ts';

// The SubagentStart hook of the context-analyzer agent. With the audit handed over, the agent needs no shell.

async function handOverAudit(): Promise<void> {
  const { runCommand } = await import('./cli.ts');
  const quiet = (): void => {};
  const { text, error } = await runCommand('audit', ['--json'], {
    cwd: process.cwd(),
    now: Date.now(),
    screen: createScreen(),
    readStdin: async () => '',
    warn: quiet,
    progress: quiet,
  });
  const additionalContext = error
    ? `cco audit failed: ${error}`
    : `Output of cco audit --json:\n${lean(text)}`;
  console.log(JSON.stringify({ hookSpecificOutput: { hookEventName: 'SubagentStart', additionalContext } }));
}

/** Fewer tokens: no indentation, and four decimals. It keeps its lines, since Read cuts a long one. */
function lean(json: string): string {
  return json.replace(/^ +/gm, '').replace(/(": -?\d+\.\d{4})\d+(?=,?$)/gm, '$1');
}

if (isUsableNode(process.version)) void handOverAudit();
