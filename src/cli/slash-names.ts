import { spellMentions } from '../base/mention.ts';

/** These take over the screen, which the client does not allow. */
const TERMINAL_ONLY = /^(watch|statusline setup|--help)\b/;

/** The text with its marked commands as they are typed in the client. */
export function withSlashNames(text: string): string {
  return spellMentions(text, (words) => {
    if (TERMINAL_ONLY.test(words)) return `cco ${words}`;
    return `/cco-${words}`.replace(/^\/cco-session\b/, '/cco');
  });
}
