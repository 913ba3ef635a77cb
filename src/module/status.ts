import type { Engine } from './engine.ts';
import { dataFile } from './files.ts';
import { addEntry } from './journal.ts';

export async function noteFailure($: Engine, event: string, message: string): Promise<void> {
  const fault = { at: Date.now(), source: 'module', message: `${event}: ${message}`.slice(0, 500) };
  await addEntry($, await dataFile($, 'faults.jsonl'), fault);
}
