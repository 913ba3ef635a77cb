import { errorMessage, UserError } from '../base/errors.ts';
import { isObject } from '../base/json.ts';
import { refuseUnknownEncoding } from '../base/text.ts';
import { refuseNewerFormat } from './format.ts';

/**
 * The names and values in the text of `config.json`, for Node and for the module.
 * `{"fold": {"enabled": false}}` means the same as `{"fold.enabled": false}`.
 */
export function parseConfigText(text: string, path: string): [name: string, value: unknown][] {
  if (!text.trim()) return [];
  refuseUnknownEncoding(text, path);
  let stored: unknown;
  try {
    stored = JSON.parse(text.trim());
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
