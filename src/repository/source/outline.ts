import { definitionFinder } from './definitions.ts';
import { extensionOf, isCode } from './kind.ts';

/** Lines counted from 1, both ends included. */
export interface LineRange {
  first: number;
  last: number;
}

/** A function, type or constant with the comments above it, or a section of a Markdown file. */
export interface Definition extends LineRange {
  name: string;
  parent?: Definition;
}

/** Longer lines are data, and would make the patterns slow. */
const MAX_LINE_CHARS = 240;
const PREAMBLE = /^\s*(?:\/\/|\/?\*|#|@|--|\[\w.*\]$|template\b)/;
/** At a definition's own depth, these lines still belong to it: brackets, labels, `where`, `rescue`. */
const CONTINUATION = /^(?:[{}()\]>]|(?:end|where|rescue|ensure|else)\b|\w+:$)/;
const CLOSER = /^(?:[}\]][\])]*[;,]?|\);|end)$/;
const DOCSTRING_QUOTES = /"""|'''/g;

function preambleStart(lines: string[], line: number): number {
  let first = line;
  while (first > 1 && PREAMBLE.test(lines[first - 2] ?? '')) first--;
  return first;
}

/** Indentation shows where a definition ends in nearly all formatted code, whatever the language. */
function outlineCode(path: string, lines: string[]): Definition[] {
  const findName = definitionFinder(path);
  const hasDocstrings = /^py/.test(extensionOf(path));
  const found: Definition[] = [];
  const open: { definition: Definition; depth: number; isCall: boolean }[] = [];
  let inDocstring = false;
  for (let index = 0; index < lines.length; index++) {
    const raw = lines[index] as string;
    const line = raw.trim();
    const quoted = inDocstring;
    if (hasDocstrings && (line.match(DOCSTRING_QUOTES)?.length ?? 0) % 2 === 1) inDocstring = !inDocstring;
    if (line === '' || (!quoted && /^(?:\/\/|\/\*|\* |\*\/?$|#(?![a-z]\w*(?:\(| =)))/.test(line))) continue;
    const depth = quoted ? Number.POSITIVE_INFINITY : raw.length - raw.trimStart().length;
    const ending = CONTINUATION.test(line) ? depth + 1 : depth;
    while ((open.at(-1)?.depth ?? -1) >= ending) open.pop();
    for (const { definition } of open) definition.last = index + 1;
    const innermost = open.at(-1);
    if (innermost?.depth === depth && innermost.isCall && /^\)[;,]?$/.test(line)) {
      // `name(` alone on a line opens a method or a call; only its closing line tells which.
      found.splice(found.lastIndexOf(innermost.definition));
      open.pop();
    } else if (innermost?.depth === depth && CLOSER.test(line)) open.pop();
    const name = quoted || line.length > MAX_LINE_CHARS ? undefined : findName(line, depth > 0);
    if (name === undefined) continue;
    const definition = {
      name,
      first: preambleStart(lines, index + 1),
      last: index + 1,
      parent: open.at(-1)?.definition,
    };
    found.push(definition);
    open.push({ definition, depth, isCall: line === `${name}(` });
  }
  return found;
}

function outlineMarkdown(lines: string[]): Definition[] {
  const found: Definition[] = [];
  let fenced = false;
  for (const [index, line] of lines.entries()) {
    if (line.startsWith('```')) fenced = !fenced;
    const name = fenced ? undefined : /^#{1,6} +(\S.{0,59})/.exec(line)?.[1]?.trim();
    if (name) found.push({ name, first: index + 1, last: index + 1 });
    const current = found.at(-1);
    if (current && line.trim()) current.last = index + 1;
  }
  return found;
}

/** A file's definitions in the order they start. It goes by patterns, not by a parser, so it can miss some. */
export function outline(path: string, lines: string[]): Definition[] {
  if (isCode(path)) return outlineCode(path, lines);
  return /^mdx?$/.test(extensionOf(path)) ? outlineMarkdown(lines) : [];
}

export function qualifiedName({ name, parent }: Definition): string {
  return parent ? `${parent.name}.${name}` : name;
}
