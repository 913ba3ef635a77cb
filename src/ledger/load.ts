import { findClaudeLogs } from '../logs/claude/discover.ts';
import { readRequests } from '../logs/claude/read-requests.ts';
import type { RequestRecord } from '../logs/record.ts';

export interface LoadOptions {
  /** Absolute paths to read in place of this machine's logs and the ledger. */
  inputs?: string[];
  progress?(message: string): void;
  warn?(message: string): void;
}

/** Every request of every agent, each once, oldest first. */
export function loadRequests({ inputs }: LoadOptions = {}): RequestRecord[] {
  return readRequests(findClaudeLogs(inputs));
}
