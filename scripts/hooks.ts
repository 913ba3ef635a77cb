/**
 * The text of `hooks/hooks.json`. The client runs a hook's command in `sh`, in Git Bash, or, on Windows without
 * Git Bash, in PowerShell, and a plugin cannot give a command for each. So one line holds both:
 *
 *     echo "\" <#" >/dev/null; FOR SH #> >$null; FOR POWERSHELL
 *
 * To `sh` the second quote is escaped, so `<#` is text, and the last `#` starts a comment. To PowerShell a
 * backslash is an ordinary character, so `<#` starts a comment that lasts until `#>`.
 */

// biome-ignore lint/suspicious/noTemplateCurlyInString: the client fills it in
const ROOT = '${CLAUDE_PLUGIN_ROOT}';

/** `yields`: the module handles the event where it can, and then puts the client's process id in `CCO_MODULE`. */
function hookCommand(bundle: string, yields: boolean): string {
  const node = `node "${ROOT}/dist/${bundle}.cjs"`;
  const sh = [
    yields && '[ -n "$CCO_MODULE" ] && [ "$CCO_MODULE" = "$CLAUDE_PID" ] && exit 0',
    `command -v node >/dev/null || . "${ROOT}/hooks/without-node"`,
    `exec ${node}`,
  ];
  const powerShell = [
    yields && 'if ($env:CCO_MODULE -and $env:CCO_MODULE -eq $env:CLAUDE_PID) { exit 0 }',
    `if (Get-Command node -CommandType Application -ErrorAction Ignore) { ${node} }`,
    'exit 0',
  ];
  const [forSh, forPowerShell] = [sh, powerShell].map((steps) => steps.filter(Boolean).join('; '));
  return `echo "\\" <#" >/dev/null; ${forSh} #> >$null; ${forPowerShell}`;
}

function entry(timeout: number, matcher?: string, command = hookCommand('hook', true)): object[] {
  return [{ matcher, hooks: [{ type: 'command', command, timeout }] }];
}

/** Client 2.1.112 loads no hook at all if one event here is unknown to it. */
export function hooksFile(): [path: string, text: string] {
  const file = {
    description: 'cco: read cache, .contextignore, tracking and slash commands',
    modules: ['../dist/module.client.js'],
    hooks: {
      SessionStart: entry(10),
      UserPromptSubmit: entry(120),
      PreToolUse: entry(5, 'Read'),
      PostToolUse: entry(60),
      PostToolUseFailure: entry(5),
      PreCompact: entry(5),
      SessionEnd: entry(10),
      SubagentStart: entry(120, '^cco:context-analyzer$', hookCommand('analyzer-context', false)),
    },
  };
  const text = JSON.stringify(file, null, 2).replace(/\[\s+("[^"]*")\s+\]/, '[$1]');
  return ['hooks/hooks.json', `${text}\n`];
}
