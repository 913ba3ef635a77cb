/**
 * The client lists skills and agents as `- name: description`. A description may run over several lines, and an
 * agent's ends with its tools. A shortened entry keeps its name, its opening, and every rule on when not to use it.
 */

const OPENING_CHARS = 110;
const LEAST_OPENING_CHARS = 40;
const LONGEST_RULE_CHARS = 220;
const LEAST_GAIN_CHARS = 30;

const ENTRY = /^- (\S+?)(?:: |$)/;
const TOOLS = / \(Tools: [^\n]*\)(?=\n\n|\s*$)/;
const CLOSING = /\s*(?:<\/system-reminder>\s*)?$/;
const SENTENCE_END = /(?<=[.!?。])(?<!\b(?:e\.g|i\.e|etc|vs)\.)\s+(?:- )?(?=[\p{Lu}\p{Lo}<"])|\n+/u;
const RULE = /\b(?:do not|don't|does not|doesn't|never|only (?:when|if)|unless the user)\b|^Specify\b/i;

/** Cuts at the end of a clause where there is one, or else of a word. */
function cutShort(sentence: string): string {
  const start = [...sentence].slice(0, OPENING_CHARS).join('');
  if (start === sentence) return sentence;
  const cuts = [/(?: [—–-] |; ).*$/, /(?:, [^,]*| \([^)]*)$/, /\s+\S*$/].map((rest) =>
    start.replace(rest, '').replace(/ \([^)]*$/, ''),
  );
  const cut = cuts.find(({ length }) => length >= LEAST_OPENING_CHARS && length < start.length);
  return `${cut ?? start}…`;
}

export function shortDescription(description: string): string {
  const [first = '', ...rest] = description.trim().split(SENTENCE_END);
  const isRule = (sentence: string): boolean => sentence.length <= LONGEST_RULE_CHARS && RULE.test(sentence);
  const opening = [cutShort(first)];
  for (const sentence of rest) {
    if (first.length > OPENING_CHARS || opening.join(' ').length + sentence.length >= OPENING_CHARS) break;
    opening.push(sentence);
  }
  const short = [...opening, ...rest.slice(opening.length - 1).filter(isRule)].join(' ');
  return description.length - short.length >= LEAST_GAIN_CHARS ? short : description;
}

export function listedNames(text: string): string[] {
  return text.split('\n').flatMap((line) => ENTRY.exec(line)?.[1] ?? []);
}

export interface Shortened {
  text: string;
  /** Characters taken off each shortened entry, by name. */
  savedChars: Map<string, number>;
}

/** Anything shaped like an entry ends the one before it, so an unfamiliar line is never cut as part of another. */
export function shortenListing(text: string, shortens: (name: string) => boolean): Shortened {
  const savedChars = new Map<string, number>();
  const parts = text.split(/^(?=- \S+(?::|$)|- [^\n:]{1,80}: )/m).map((part) => {
    const [head = '', name = ''] = ENTRY.exec(part) ?? [];
    if (!name || !shortens(name)) return part;
    const paragraphEnd = part.indexOf('\n\n');
    const end = TOOLS.exec(part)?.index ?? (paragraphEnd < 0 ? part.search(CLOSING) : paragraphEnd);
    const description = part.slice(head.length, end);
    const short = shortDescription(description);
    if (short !== description) savedChars.set(name, description.length - short.length);
    return head + short + part.slice(end);
  });
  return { text: parts.join(''), savedChars };
}
