/**
 * The client tells the model which tools wait behind the search, one name a line. It writes that notice before it
 * asks where each tool goes, so the tools that cco defers would go unnamed until the second request.
 */

const CLIENT_HEADING = /^The following deferred tools are now available via ToolSearch\b.*$/m;
const SURFACED_HEADING = /^The following tools just became available\b.*$/m;
/** Also the mark by which a forked conversation is known to be trimmed. */
const OWN_HEADING = 'Also deferred, and loaded with ToolSearch:';
const NAME_LINES = /^(?:\n[\w.:-]+(?: [^\n]*)?)*/;

function listAfter(text: string, start: number): { names: string[]; end: number } {
  const lines = NAME_LINES.exec(text.slice(start))?.[0] ?? '';
  const names = lines.split('\n').flatMap((line) => /^[\w.:-]*[\w-](?=$|:? [—(-]|: )/.exec(line) ?? []);
  return { names, end: start + lines.length };
}

function listUnder(heading: RegExp, text: string): { names: string[]; end: number } | undefined {
  const found = heading.exec(text);
  return found ? listAfter(text, found.index + found[0].length) : undefined;
}

export function deferredNames(notice: string): string[] {
  return listUnder(CLIENT_HEADING, notice)?.names ?? [];
}

/** Tools that the client has brought to the front by itself. */
export function surfacedNames(notice: string): string[] {
  return listUnder(SURFACED_HEADING, notice)?.names ?? [];
}

export function ownNames(text: string): string[] {
  return listUnder(new RegExp(`^${OWN_HEADING}$`, 'm'), text)?.names ?? [];
}

export function ownNotice(tools: string[]): string {
  return [OWN_HEADING, ...tools].join('\n');
}

/** The same text whether or not the client has named the tools itself, as it does once it knows of them. */
export function withOwnNames(notice: string, tools: string[]): string {
  const list = listUnder(CLIENT_HEADING, notice);
  if (!list || tools.length === 0) return notice;
  const others = notice
    .slice(0, list.end)
    .split('\n')
    .filter((line) => !tools.includes(line));
  return [...others, '', ownNotice(tools)].join('\n') + notice.slice(list.end);
}

/** For the client's late notice of the same tools: it can be short, since the way to load one was told before. */
export function withShortHeading(notice: string): string {
  return notice.replace(CLIENT_HEADING, OWN_HEADING);
}

/** What it costs to name these tools, which happens twice. */
export function namingChars(tools: string[]): number {
  return tools.length === 0 ? 0 : 2 * (ownNotice(tools).length + 1);
}
