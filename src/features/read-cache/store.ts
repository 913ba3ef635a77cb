import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { shortHash } from '../../base/hash.ts';
import type { JsonObject } from '../../base/json.ts';
import { pathKey } from '../../base/path-case.ts';
import { readDocument, writeDocument } from '../../store/documents.ts';
import { claim } from '../../store/files.ts';
import { safeName, sessionPath } from '../../store/paths.ts';
import type { ReadText } from './decide.ts';

/** Whose Read it is, of which file, from which line. Each has a file of its own, so a look-up is one open. */
export interface ReadKey {
  sessionId: string;
  agentId?: string;
  path: string;
  startLine: number;
}

/** A Read that succeeded. */
export interface StoredRead extends ReadText {
  at: number;
  callId: string;
  /** The file's state just after the Read. */
  stamp: string;
  /** The sizes, then, of the session's journal and of the agent's log: what follows came after the Read. */
  journalOffset: number;
  logOffset: number;
}

const NUMBERS = ['startLine', 'lines', 'chars', 'at', 'journalOffset', 'logOffset'];
const STRINGS = ['digest', 'callId', 'stamp'];

function parseStored(stored: JsonObject): StoredRead | undefined {
  const whole =
    NUMBERS.every((field) => Number.isSafeInteger(stored[field])) &&
    STRINGS.every((field) => typeof stored[field] === 'string');
  return whole ? (stored as unknown as StoredRead) : undefined;
}

function agentFolder(sessionId: string, agentId?: string): string {
  return sessionPath(sessionId, 'reads', agentId === undefined ? 'main' : `agent-${safeName(agentId)}`);
}

function entryFile({ sessionId, agentId, path, startLine }: ReadKey, ending: string): string {
  return join(agentFolder(sessionId, agentId), `${shortHash(pathKey(path))}-${startLine}.${ending}`);
}

export function findRead(key: ReadKey): StoredRead | undefined {
  return readDocument(entryFile(key, 'json'), parseStored);
}

export function storeRead(key: ReadKey, read: StoredRead): void {
  // Reading first sets a damaged file aside, and refuses one in a newer format.
  findRead(key);
  writeDocument(entryFile(key, 'json'), read);
}

export function wasWithheld(key: ReadKey, text: ReadText): boolean {
  return existsSync(entryFile(key, `${text.digest}.withheld`));
}

/** True for one caller only, and only once it is on disk: that is what lets every repeat through. */
export function mark(key: ReadKey, text: ReadText, as: 'withheld' | 'retried'): boolean {
  return claim(entryFile(key, `${text.digest}.${as}`));
}

/** Forgets what one agent has read; with no agent named, the main conversation. */
export function resetReadCache(sessionId: string, agentId?: string): void {
  rmSync(agentFolder(sessionId, agentId), { recursive: true, force: true });
}
