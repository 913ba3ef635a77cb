import { stringOf } from '../../../base/json.ts';
import type { CallPiece } from '../round.ts';
import { endOf, fieldsOf, oneLine } from './text.ts';

/** Tells the calls that must not be made twice, and the runs of tests and builds, from the rest. */

/** Where a program's name can stand, after any variables that are set for it. */
const PROGRAM = String.raw`(?:^|[\n;&|(]|\b(?:then|do|sudo|xargs|time|npx|timeout \S+)\s)\s{0,20}(?:\w{1,60}=\S{0,200} ){0,5}`;
const startsWithOneOf = (...patterns: string[]): RegExp =>
  new RegExp(`${PROGRAM}(${patterns.join('|')})`, 'i');

const DEED = startsWithOneOf(
  String.raw`git (?:-[Cc] \S+ )*(?:commit|push|pull|merge(?!-)|rebase|cherry-pick|revert|reset|am\b|stash(?! (?:list|show))|tag (?:-[asdf]|\w)|checkout -b|switch -c|branch -d|worktree (?:add|remove))`,
  String.raw`(?:gh|glab) \w+ (?:create|merge|close|comment|note|edit|review|delete|rerun|run|upload|reopen|ready|set)\b`,
  String.raw`(?:curl|gh api|Invoke-\w+) [^\n|;]{0,400}?(?:(?:-X|--request|-+method) ?(?:POST|PUT|PATCH|DELETE)|(?<= )(?:-d|--data\S*|--json|--form) )`,
  String.raw`(?:kubectl|helm|terraform|pulumi|docker|aws|gcloud|az) [^\n|;]{0,100}?\b(?:apply|create|delete|destroy|install|upgrade|push|put\S*|up)\b`,
  String.raw`(?:psql|mysql|sqlite3) [^\n]{0,400}?\b(?:insert|update|delete|alter|drop|create)\b`,
  String.raw`(?:sendmail|mail|scp|rsync|ssh)\s`,
  String.raw`(?!(?:cat|grep|rg|ls|head|tail|sed|echo|find|cd|wc|git|gh|the|a|an|to|and|we|it|this)\b)(?:[\w./-]{1,80} ){0,3}[\w./:-]{0,80}?\b(?:deploy|publish|migrate|upload|send|release)(?:[-_:]\w+)?(?:\.(?:sh|py|js|ts|ps1))?(?=\s|$)`,
);

const CHECK = startsWithOneOf(
  String.raw`(?:npm|pnpm|yarn|bunx?|deno|turbo|make|just|cargo|go|dotnet|mvn|\S{0,20}gradlew?|swift|mix|uv run|poetry run|python3? -m)(?: run| exec| -\S+)* (?:test|build|lint|check|typecheck|verify|vet|clippy|pytest|unittest|quality|vitest|jest|tsc)[\w:-]*`,
  String.raw`(?:\S{0,80}/)?(?:pytest|vitest|jest|mocha|rspec|phpunit|ctest|tox|tsc|mypy|ruff|eslint|Invoke-Pester|node --test)\b`,
  String.raw`make(?=\s*(?:$|[|&;\d]))`,
);

/** The client's own tools that change nothing, or whose effects the record holds in other ways. */
const HARMLESS_TOOL =
  /^(?:Read|Write|(?:Multi|Notebook)?Edit|Grep|Glob|LS|LSP|Web(?:Fetch|Search)|ToolSearch|Skill|SlashCommand|Agent|Task\w*|Todo\w+|AskUserQuestion|E\w+PlanMode|BashOutput|Monitor|KillShell)$/;
const LOOKS_ONLY = /^(?:get|list|search|read|find|query|fetch|view|describe|show|resolve|lookup|count)$/;

function onlyLooks(tool: string): boolean {
  const words = (tool.split('__').at(-1) ?? '').split(/[_-]|(?<=[a-z])(?=[A-Z])/);
  return LOOKS_ONLY.test(words[0]?.toLowerCase() ?? '') && !words.some((word) => /^(?:and|or)$/i.test(word));
}

const commandOf = ({ name, input }: CallPiece): string | undefined =>
  name === 'Bash' || name === 'PowerShell' ? (stringOf(input.command) ?? '') : undefined;

function matchedPart(pattern: RegExp, command: string): { program: string; onward: string } | undefined {
  const match = pattern.exec(command);
  const program = match?.[1];
  if (!match || !program) return undefined;
  return { program, onward: command.slice(match.index + match[0].length - program.length) };
}

/** Up to where the next command begins, unless that may be inside a quoted text, such as a commit's message. */
function firstCommand(script: string): string {
  const [first = script] = script.split(/&&|;|(?<!\\)\n/, 1);
  return /["']|<</.test(first.replace(/"[^"]*"|'[^']*'/g, '')) ? script : first;
}

/** Each deed in a command, up to the next: one line often commits and pushes. */
function shellDeeds(command: string): string[] {
  const parts: string[] = [];
  for (let found = matchedPart(DEED, command); found && parts.length < 4; ) {
    const next = matchedPart(DEED, `.${found.onward.slice(found.program.length)}`);
    parts.push(
      oneLine(firstCommand(found.onward.slice(0, found.onward.length - (next?.onward.length ?? 0))), 140),
    );
    found = next;
  }
  return parts;
}

/** What a call did and what came of it, if it may have changed something outside. An unknown tool may have. */
export function deedOf(call: CallPiece): string | undefined {
  const command = commandOf(call);
  if (command === undefined && (HARMLESS_TOOL.test(call.name) || onlyLooks(call.name))) return undefined;
  const what =
    command === undefined ? `${call.name} ${fieldsOf(call.input, 100)}` : shellDeeds(command).join('; ');
  const outcome = call.text.length > 160 ? `${oneLine(call.text, 70)} ${endOf(call.text, 90)}` : call.text;
  return what ? `${what} => ${call.failed ? 'FAILED: ' : ''}${oneLine(outcome, 200)}` : undefined;
}

/** The tests or the build that a call ran, such as `npm test`. */
export function checkOf(call: CallPiece): { program: string; command: string } | undefined {
  const found = matchedPart(CHECK, commandOf(call) ?? '');
  return found && { program: found.program, command: oneLine(firstCommand(found.onward), 160) };
}
