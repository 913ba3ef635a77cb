import { fstatSync, readSync, writeSync } from 'node:fs';
import { errorCode } from './errors.ts';
import { pause } from './pause.ts';

// Node's streams take longer to load than a hook takes to run, so these use the descriptors.

const CHUNK_BYTES = 256 * 1024;
const MAX_INPUT_BYTES = 256 * 1024 * 1024;

/** Repeats a read or a write while its pipe is not ready. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (errorCode(error) === 'EOF') return 0;
      if (errorCode(error) !== 'EAGAIN') throw error;
      pause(1);
    }
  }
}

/** False rules a terminal out, without loading `node:tty`. Windows has handles that cannot be asked at all. */
export function mayBeTerminal(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isCharacterDevice();
  } catch {
    return false;
  }
}

export function readInput(): Buffer {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  const chunks: Buffer[] = [];
  for (let total = 0; total <= MAX_INPUT_BYTES; ) {
    const read = patiently(() => readSync(0, buffer, 0, CHUNK_BYTES, null));
    if (read === 0) return Buffer.concat(chunks);
    chunks.push(Buffer.from(buffer.subarray(0, read)));
    total += read;
  }
  throw new Error(`The hook's input is longer than ${MAX_INPUT_BYTES} bytes.`);
}

export function writeOutput(text: string, descriptor: 1 | 2 = 1): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; )
    written += patiently(() => writeSync(descriptor, bytes, written));
}
