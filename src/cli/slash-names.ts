import { SUMMARIES } from './catalog.ts';

const MENTION = /(?<![\w/.-])cco (?!watch|statusline setup)([a-z]+)\b/g;

/** Reports name commands as a terminal takes them. This gives the names to type in the client. */
export function withSlashNames(text: string): string {
  return text.replace(MENTION, (mention, name: string) => {
    if (name === 'session') return '/cco';
    return SUMMARIES.has(name) ? `/cco-${name}` : mention;
  });
}
