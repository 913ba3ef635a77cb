import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { createScreen } from '../../src/terminal/screen.ts';

/** The types of each field by its path, such as `{ ".files[].path": "string" }`. */
export type Fields = Record<string, string>;

/** What a release promised. `record.ts` writes it, and `promises.test.ts` holds the present to it. */
export interface Release {
  version: string;
  /** By command, as the help shows them: `--since WHEN`. */
  flags: Record<string, string[]>;
  /** The words that a command takes from a closed list: subcommands, groupings, findings. */
  choices: Record<string, string[]>;
  /** By key: each value as it was typed, and as it was then read back. */
  settings: Record<string, Record<string, unknown>>;
  skills: string[];
  widgets: string[];
  csvColumns: string;
  /** In order, since some change what later ones find. */
  runs: { lines: string[]; fields: Fields }[];
}

/** Runs command lines of a built plugin in this process. `~` is the scratch home. */
export function commandLineOf(pluginDir: string, cwd: string) {
  const { runCommand }: typeof import('../../src/entries/cli.ts') = createRequire(import.meta.url)(
    join(pluginDir, 'dist', 'cli.cjs'),
  );
  return (line: string | string[]) => {
    const [name, ...args] = typeof line === 'string' ? line.split(' ') : line;
    return runCommand(
      name,
      args.map((word) => word.replace(/^~(?=\/)/, homedir())),
      {
        cwd,
        now: Date.now(),
        screen: createScreen(1000),
        readStdin: async () => 'retry the upload',
        warn: () => {},
        progress: () => {},
      },
    );
  };
}

export type CommandLine = ReturnType<typeof commandLineOf>;

const typeOf = (value: unknown) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);

/** A setting's value is of whatever type that setting takes. */
const ANY_TYPE = /\.(?:settings|changes)\[\]\.(?:value|default)$/;

export function fieldsOf(values: unknown[]): Fields {
  const types = new Map<string, Set<string>>();
  const visit = (value: unknown, path: string) => {
    const isOpen = ANY_TYPE.test(path);
    types.set(path, (types.get(path) ?? new Set<string>()).add(isOpen ? 'any' : typeOf(value)));
    if (isOpen) return;
    if (Array.isArray(value)) for (const element of value) visit(element, `${path}[]`);
    else if (value && typeof value === 'object')
      for (const [key, field] of Object.entries(value)) visit(field, `${path}.${key}`);
  };
  for (const value of values) visit(value, '$');
  return Object.fromEntries([...types].map(([path, seen]) => [path, [...seen].sort().join('|')]).sort());
}

/** The fields of all that some command lines print, which is JSON or JSON Lines. */
export async function printedFields(run: CommandLine, lines: string[]): Promise<Fields> {
  const values: unknown[] = [];
  for (const line of lines) {
    const { text, error } = await run(line);
    if (error) throw new Error(`cco ${line}: ${error}`);
    values.push(...text.split(/\n(?=\{)/).map((json) => JSON.parse(json)));
  }
  return fieldsOf(values);
}

/** How a program written against `promised` could be surprised by `found`. New fields are no surprise. */
export function brokenPromises(promised: Fields, found: Fields): string[] {
  const gone = Object.keys(promised).filter((path) => !(path in found));
  return Object.entries(promised).flatMap(([path, types]) => {
    if (gone.some((parent) => path.startsWith(`${parent}.`) || path.startsWith(`${parent}[`))) return [];
    if (gone.includes(path)) return `${path} is ${path.endsWith('[]') ? 'empty' : 'gone'}`;
    // A field that was only ever seen as null has another type, which the record cannot know.
    const isKept =
      types === 'null' || found[path].split('|').every((type) => types.split('|').includes(type));
    return isKept ? [] : `${path} was ${types}, and is ${found[path]}`;
  });
}
