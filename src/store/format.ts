import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { isMissing, UserError } from '../base/errors.ts';
import type { JsonObject } from '../base/json.ts';

/** Stored as `v`, the first key of every document and of every journal line. */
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

const HEAD_BYTES = 32;

/** For writers that have no other reason to read the file. */
export function refuseNewerFile(path: string): void {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return;
  const head = Buffer.alloc(HEAD_BYTES);
  try {
    const descriptor = openSync(path, 'r');
    readSync(descriptor, head, 0, HEAD_BYTES, 0);
    closeSync(descriptor);
  } catch (error) {
    if (!isMissing(error)) throw error;
  }
  refuseNewerFormat({ v: Number(/^\s*\{\s*"v":\s*(\d+)/.exec(head.toString('latin1'))?.[1]) }, path);
}
