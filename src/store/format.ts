import { UserError } from '../base/errors.ts';
import type { JsonObject } from '../base/json.ts';

/** Stored as `v` in every document and on every journal line. */
export const FORMAT_VERSION = 1;

export class NewerFormatError extends UserError {}

export function refuseNewerFormat(stored: JsonObject, path: string): void {
  if (typeof stored.v === 'number' && stored.v > FORMAT_VERSION) {
    throw new NewerFormatError(
      `${path} is in data format ${stored.v}, and this cco reads format ${FORMAT_VERSION}. ` +
        'It was left untouched; update cco to use it.',
    );
  }
}
