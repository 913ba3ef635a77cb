// A command is typed one way in a terminal and another in the client, and "cco fold" is also good English.
// So text marks the commands that it names, by joining their words with no-break spaces. That also keeps a
// command on one line. The mark is resolved once, where the text leaves cco.

const JOIN = '\u00a0';
const MENTION = /cco\u00a0[\S\u00a0]+/g;

/** Names a command in text for the user: `cco('fold on')` is shown as `cco fold on` or as `/cco-fold on`. */
export function cco(words: string): string {
  return `cco ${words}`.replaceAll(' ', JOIN);
}

/** Replaces each marked command with what `spell` makes of the words after `cco`. */
export function spellMentions(text: string, spell: (words: string) => string): string {
  return text.replace(MENTION, (mention) => spell(mention.split(JOIN).slice(1).join(' ')));
}

/** The text with its commands as a terminal takes them. JSON and files always get this form. */
export function withTerminalNames(text: string): string {
  return spellMentions(text, (words) => `cco ${words}`);
}

/** A copy of JSON data with no marks in it, for a file or a page. */
export function unmarked<T>(data: T): T {
  return JSON.parse(withTerminalNames(JSON.stringify(data)));
}
