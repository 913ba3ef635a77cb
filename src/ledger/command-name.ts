const MAX_COMMAND_CHARS = 2000;
const QUOTED = /"(?:[^"\\]|\\.)*"|'[^']*'/gs;
/** Steps that only set the scene for the command that matters. */
const PRELUDE = /^(?:cd|pushd|export|set|unset|source|echo|printf|sleep|for|done|fi|\.|\[\[?|#.*)$/;
/** Words before a program's name. */
const LEAD_IN =
  /^(?:\w+=.*|sudo|env|time|timeout|nice|nohup|command|exec|do|then|else|if|while|until|!|-.*|\d+[smh]?|_)$/;
const HAS_SUBCOMMANDS =
  /^(?:git|gh|npm|pnpm|yarn|bun|npx|uv|pip3?|poetry|cargo|go|docker|kubectl|make|dotnet|brew)$/;

function nameOf(step: string): string | undefined {
  const words = step.split(/\s+/).filter(Boolean);
  const start = words.findIndex((word) => !LEAD_IN.test(word));
  const program = words[start]?.split(/[\\/]/).at(-1);
  if (!program || !HAS_SUBCOMMANDS.test(program)) return program;
  const rest = words.slice(start + 1);
  const subcommand = rest.find(
    (word, index) => /^[a-z][\w:-]*$/.test(word) && !/^-[Cc]$/.test(rest[index - 1] ?? ''),
  );
  return subcommand ? `${program} ${subcommand}` : program;
}

/** What a shell command mainly runs: `git diff` for `cd app && git diff | head`. */
export function commandName(command: string): string {
  const names = command
    .slice(0, MAX_COMMAND_CHARS)
    .replace(/^\s*#.*$/gm, '')
    .replaceAll('\\\n', ' ')
    .replace(QUOTED, (quoted) => (/^.[\w./\\:-]+.$/.test(quoted) ? quoted.slice(1, -1) : '_'))
    .replace(/\d*>&\d|\$\{[^}]*\}/g, '')
    .split(/[;&|\n(){}]+/)
    .flatMap((step) => nameOf(step) || []);
  return names.find((name) => !PRELUDE.test(name)) ?? names[0] ?? '(empty)';
}
