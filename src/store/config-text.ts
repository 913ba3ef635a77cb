import { errorMessage, UserError } from '../base/errors.ts';
import { isObject } from '../base/json.ts';
import { refuseUnknownEncoding } from '../base/text.ts';
import { refuseNewerFormat } from './format.ts';

// Every hook reads the settings, so two expressions stand in for a parser. An open string or comment runs to
// the end, which keeps them linear.
const STRING_OR_COMMENT = /"[^"\\]*(?:\\.[^"\\]*)*"?|\/\/[^\r\n]*|\/\*[\s\S]*?(?:\*\/|$)/g;
const STRING_OR_LAST_COMMA = /"[^"\\]*(?:\\.[^"\\]*)*"?|,(?=\s*[}\]])/g;

/** Comments become spaces, so that everything else keeps its position. One that is never closed stays. */
export function withoutComments(text: string): string {
  const isComment = (found: string): boolean => /^\/\/|^\/\*[\s\S]*\*\/$/.test(found);
  return text.replace(STRING_OR_COMMENT, (found) =>
    isComment(found) ? found.replace(/[^\r\n]/g, ' ') : found,
  );
}

function parseLoosely(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const plain = withoutComments(text).replace(STRING_OR_LAST_COMMA, (found) =>
      found === ',' ? ' ' : found,
    );
    return plain.trim() ? JSON.parse(plain) : {};
  }
}

/**
 * The names and values in the text of `config.json`, for Node and for the module. Comments and trailing
 * commas are allowed.
 * `{"fold": {"enabled": false}}` means the same as `{"fold.enabled": false}`.
 */
export function parseConfigText(text: string, path: string): [name: string, value: unknown][] {
  if (!text.trim()) return [];
  refuseUnknownEncoding(text, path);
  let stored: unknown;
  try {
    stored = parseLoosely(text.trim());
  } catch (error) {
    throw new UserError(`${path} is not valid JSON: ${errorMessage(error)}`);
  }
  if (!isObject(stored)) throw new UserError(`${path} must hold one JSON object.`);
  refuseNewerFormat(stored, path);
  const { v: _version, ...settings } = stored;
  return Object.entries(settings).flatMap(([name, value]): [string, unknown][] =>
    isObject(value) && !name.includes('.')
      ? Object.entries(value).map(([inner, innerValue]) => [`${name}.${inner}`, innerValue])
      : [[name, value]],
  );
}
