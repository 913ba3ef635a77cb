import { join } from 'node:path';

/** Everything that makes a log's text inert before it reaches the client. */

/** From ASCII to the same sign among the full-width forms, which mean nothing to a shell. */
const FULL_WIDTH_OFFSET = 0xfee0;
/** The client or git would take these as instructions or settings, or Read would not take them as text. */
const SPECIAL_NAME =
  /^(claude|claude\.local|agents)\.md$|^head$|\.(png|jpe?g|gif|webp|pdf|ipynb|bin|dat|lock)$/i;

/** For prompts and skills, where `!` runs a command, `$` substitutes, `@` attaches a file and `/` starts a command. */
export function inertPrompt(text: string): string {
  return text.replace(/[!$@]/g, '').replace(/^[\s/]+/, '');
}

/** Shell comments. No sign that a shell acts on is left in them, in case they are ever read as anything else. */
export function inertComment(text: string): string {
  return text
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) =>
      line
        .replace(/[\p{C}\s]/gu, ' ')
        .replace(/[!"$&'();<>\\`|]/g, (sign) => String.fromCharCode(sign.charCodeAt(0) + FULL_WIDTH_OFFSET)),
    )
    .map((line) => `# ${line}`)
    .join('\n');
}

/** A place inside `project` for a logged path. No part of it starts with a dot, so none is `..`, `.claude` or `.git`. */
export function inertPath(project: string, loggedCwd: string, path: string): string {
  const inside = path.startsWith(loggedCwd) && /^[\\/]/.test(path.slice(loggedCwd.length));
  const parts = (inside ? path.slice(loggedCwd.length) : path)
    .split(/[\\/]/)
    .filter(Boolean)
    .map((part) => part.replace(/^\.|\.$|[^\w.+-]/g, '_').slice(0, 120))
    .map((part) => (SPECIAL_NAME.test(part) ? `${part}.txt` : part));
  return join(project, ...(parts.length > 0 ? parts : ['_']));
}

export function inertName(name: string): string {
  return name.replace(/[^\w-]/g, '-').slice(0, 80);
}
