import { type JsonObject, objectOf } from '../../base/json.ts';

const [SET_ROOT, SET, APPEND, DELETE] = [0, 1, 2, 3];

type Container = Record<string | number, unknown>;

const isContainer = (value: unknown): value is Container => typeof value === 'object' && value !== null;

/** A list takes only an index in it or right after it, so that a bad patch cannot blow it up. */
function isSafeKey(holder: Container, key: unknown): key is string | number {
  if (Array.isArray(holder)) return Number.isInteger(key) && Number(key) >= 0 && Number(key) <= holder.length;
  return typeof key === 'string' && !(key in Object.prototype);
}

/** Applies one line of a chat session's journal, and gives the document after it. */
export function applyPatch(
  document: JsonObject,
  { kind, k: path, v: value, i: keep }: JsonObject,
): JsonObject {
  if (kind === SET_ROOT) return objectOf(value);
  if (!Array.isArray(path)) return document;
  let holder: unknown = document;
  for (const [index, key] of path.slice(0, -1).entries()) {
    if (!isContainer(holder) || !isSafeKey(holder, key)) return document;
    holder[key] ??= typeof path[index + 1] === 'number' ? [] : {};
    holder = holder[key];
  }
  const key = path.at(-1);
  if (!isContainer(holder) || !isSafeKey(holder, key)) return document;
  if (kind === SET || kind === DELETE) holder[key] = value;
  if (kind === APPEND) {
    const list = holder[key];
    const kept = Array.isArray(list) ? list.slice(0, typeof keep === 'number' ? keep : undefined) : [];
    holder[key] = kept.concat(value ?? []);
  }
  return document;
}
