import { basename, dirname, join } from 'node:path';
import { objectOf, parseObject } from '../../base/json.ts';
import { createSha256 } from '../../base/sha256.ts';
import { readText } from '../../base/text.ts';
import { orNothing } from '../walk.ts';

const MAX_BYTES = 4 * 1024 * 1024;
/** Older versions name a project's folder by the hash of its path. */
const HASH = /^[\da-f]{64}$/;

const sha256 = (text: string): string => createSha256().update(text).digest('hex');

const textOf = (file: string): string => orNothing(() => readText(file, MAX_BYTES))?.trim() ?? '';

/** A chat has only a hash of its project's path. The path is noted beside `chats`, and in a list of projects. */
export function projectOf(chatsFolder: string): string {
  const folder = dirname(chatsFolder);
  const noted = textOf(join(folder, '.project_root'));
  if (noted) return noted;
  const projects = objectOf(parseObject(textOf(join(folder, '..', '..', 'projects.json')))?.projects);
  const name = basename(folder);
  const folderOf = (path: string): unknown => (HASH.test(name) ? sha256(path) : projects[path]);
  return Object.keys(projects).find((path) => folderOf(path) === name) ?? '';
}
