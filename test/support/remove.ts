import { rmSync } from 'node:fs';
import { vi } from 'vitest';

/** Removes a folder that a detached worker may still be writing to. rmSync's own retries do not list a folder again. */
export const removeFolder = (folder: string) =>
  vi.waitFor(() => rmSync(folder, { recursive: true, force: true }), { timeout: 10_000, interval: 250 });
