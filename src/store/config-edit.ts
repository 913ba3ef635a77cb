import { applyEdits, type Edit, type Node, parseTree } from 'jsonc-parser';
import { withoutComments } from './config-text.ts';
import { FORMAT_VERSION } from './format.ts';

/**
 * Changes one setting in the text of `config.json`, and leaves comments and layout alone. The parser's own
 * editor is not used, since it deletes the comments on both sides of a property that it removes.
 */

const endOf = (node: Node): number => node.offset + node.length;
const nameOf = (property: Node): string => String(property.children?.[0]?.value);
const insert = (offset: number, content: string): Edit => ({ offset, length: 0, content });
const cut = (offset: number, length: number): Edit => ({ offset, length, content: '' });

function rootOf(text: string): Node {
  const root = parseTree(text, [], { allowTrailingComma: true });
  if (root?.type !== 'object') throw new Error('The settings must be one JSON object.');
  return root;
}

/** Every property that sets `key`, in any spelling that the reader takes. */
function propertiesFor(root: Node, key: string): Node[] {
  const matches = (name: string): boolean => name.trim().toLowerCase() === key.toLowerCase();
  return (root.children ?? []).flatMap((property) => {
    const [name, value] = [nameOf(property), property.children?.[1]];
    if (value?.type !== 'object' || name.includes('.')) return matches(name) ? [property] : [];
    return (value.children ?? []).filter((inner) => matches(`${name}.${nameOf(inner)}`));
  });
}

function commaAfter(text: string, node: Node): number | undefined {
  const gap = /^\s*,/.exec(withoutComments(text).slice(endOf(node)))?.[0];
  return gap ? endOf(node) + gap.length - 1 : undefined;
}

function remove(text: string, property: Node): string {
  const siblings = property.parent?.children ?? [];
  const previous = siblings[siblings.indexOf(property) - 1];
  // Plain JSON stays plain: a last property takes the comma before it along.
  const comma = commaAfter(text, property) ?? (previous && commaAfter(text, previous));
  const before = /\r?\n[ \t]*$/.exec(text.slice(0, property.offset))?.[0] ?? '';
  const isAlone = /^[ \t]*,?[ \t]*\r?\n/.test(text.slice(endOf(property)));
  const start = property.offset - (isAlone ? before.length : 0);
  return applyEdits(text, [cut(start, endOf(property) - start), ...(comma ? [cut(comma, 1)] : [])]);
}

function shown(value: unknown, indent: string): string {
  return JSON.stringify(value, null, indent).replaceAll('\n', `\n${indent}`);
}

function append(text: string, key: string, value: unknown, indent: string): string {
  const root = rootOf(text);
  const last = root.children?.at(-1);
  const trails = last && commaAfter(text, last) !== undefined;
  const body = text.slice(0, endOf(root) - 1).trimEnd();
  const head = last && !trails ? applyEdits(body, [insert(endOf(last), ',')]) : body;
  const line = `${indent}${JSON.stringify(key)}: ${shown(value, indent)}${trails ? ',' : ''}`;
  return [head, line, text.slice(endOf(root) - 1)].join('\n');
}

function withVersion(text: string, indent: string): string {
  const root = rootOf(text);
  if (root.children?.some((property) => nameOf(property) === 'v')) return text;
  const line = `\n${indent}"v": ${FORMAT_VERSION}${root.children?.length ? ',' : ''}`;
  return applyEdits(text, [insert(root.offset + 1, line)]);
}

/** Undefined removes the setting. `stored` must be a text that `parseConfigText` takes. */
export function withSetting(stored: string, key: string, value: unknown): string {
  const indent = /^[ \t]+(?=")/m.exec(stored)?.[0] ?? '  ';
  const isBlank = !withoutComments(stored).trim();
  let text = isBlank ? `${stored.trimEnd()}\n{\n}\n`.trimStart() : stored;
  text = withVersion(text, indent);
  // Of several, the last one counts, and it alone is kept.
  for (;;) {
    const [first, ...later] = propertiesFor(rootOf(text), key);
    const old = first?.children?.[1];
    if (!first || !old) return value === undefined ? text : append(text, key, value, indent);
    if (value !== undefined && later.length === 0)
      return applyEdits(text, [{ offset: old.offset, length: old.length, content: shown(value, indent) }]);
    text = remove(text, first);
  }
}
