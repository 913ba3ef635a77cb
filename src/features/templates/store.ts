import { rmSync } from 'node:fs';
import * as z from 'zod/mini';
import { errorMessage, UserError } from '../../base/errors.ts';
import { parseObject } from '../../base/json.ts';
import { readText } from '../../base/text.ts';
import { writeDocument } from '../../store/documents.ts';
import { listFolder } from '../../store/files.ts';
import { refuseNewerFormat } from '../../store/format.ts';
import { projectPath, safeName } from '../../store/paths.ts';

export interface Template {
  name: string;
  /** Files, folders and globs, relative to the project's root. A leading `!` excludes. */
  patterns: string[];
  automatic?: boolean;
  /** A deleted automatic template stays on record, so that it is not made again. */
  deleted?: boolean;
}

export const MAX_PATTERNS = 200;
const MAX_BYTES = 256 * 1024;

const schema = z.object({
  name: z.string(),
  patterns: z.array(z.string()).check(z.maxLength(MAX_PATTERNS)),
  automatic: z.optional(z.boolean()),
  deleted: z.optional(z.boolean()),
});

const fileOf = (root: string, name: string): string =>
  projectPath(root, 'templates', `${safeName(name)}.json`);

/** People edit these, so a mistake is named and the file stays where it is. */
function readTemplateFile(path: string): Template | undefined {
  const text = readText(path, MAX_BYTES);
  if (text === undefined) return undefined;
  const stored = parseObject(text);
  if (!stored) throw new UserError(`${path} is not valid JSON. Mend it or delete it.`);
  refuseNewerFormat(stored, path);
  const template = schema.safeParse(stored).data;
  if (!template)
    throw new UserError(`${path} needs a "name" and up to ${MAX_PATTERNS} "patterns", all text.`);
  return template;
}

export function readTemplate(root: string, name: string): Template | undefined {
  return readTemplateFile(fileOf(root, name));
}

/** Deleted ones included. */
export function readTemplates(root: string, warn: (message: string) => void): Template[] {
  return listFolder(projectPath(root, 'templates'))
    .filter((name) => name.endsWith('.json'))
    .flatMap((name) => {
      try {
        return readTemplateFile(projectPath(root, 'templates', name)) ?? [];
      } catch (error) {
        warn(errorMessage(error));
        return [];
      }
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function saveTemplate(root: string, template: Template): void {
  // Reading first refuses to replace a file that is damaged or newer.
  readTemplate(root, template.name);
  writeDocument(fileOf(root, template.name), template);
}

export function deleteTemplate(root: string, template: Template): void {
  if (template.automatic) saveTemplate(root, { ...template, deleted: true });
  else rmSync(fileOf(root, template.name));
}
