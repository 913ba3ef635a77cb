import { basename, dirname, join } from 'node:path';
import { objectOf, parseObject } from '../../base/json.ts';
import { readText } from '../../base/text.ts';
import { orNothing } from '../walk.ts';

const MAX_BYTES = 4 * 1024 * 1024;

const textOf = (file: string): string => orNothing(() => readText(file, MAX_BYTES))?.trim() ?? '';

/** A chat has only a hash of its project's path. The path is noted beside `chats`, and in a list of projects. */
export function projectOf(chatsFolder: string): string {
  const folder = dirname(chatsFolder);
  const noted = textOf(join(folder, '.project_root'));
  if (noted) return noted;
  const projects = objectOf(parseObject(textOf(join(folder, '..', '..', 'projects.json')))?.projects);
  return Object.keys(projects).find((path) => projects[path] === basename(folder)) ?? '';
}
