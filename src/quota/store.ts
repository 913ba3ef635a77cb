import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readText } from '../base/text.ts';
import { setAside } from '../store/documents.ts';
import { listFolder, pruneFolder, writeAtomic } from '../store/files.ts';
import { clientPath, dataPath, expandHome } from '../store/paths.ts';
import {
  type Account,
  accountName,
  claudeFolder,
  isNewerText,
  LIMITS_FOLDER,
  namesSince,
  parseSeries,
  type StoredSeries,
  seriesName,
  seriesText,
  surplusNames,
} from './files.ts';
import type { Series } from './series.ts';

type Key = Pick<Series, 'window' | 'resetsAt'>;

const MAX_FILE_BYTES = 1024 * 1024;

/** The account of the client that this process runs under, and that writes this log. */
export function claudeAccount(log?: string): Account {
  const folder = claudeFolder(process.env.CLAUDE_CONFIG_DIR, log);
  return { agent: 'claude-code', folder: folder ? resolve(expandHome(folder)) : clientPath() };
}

export const accountPath = (account: Account, ...parts: string[]): string =>
  dataPath(LIMITS_FOLDER, accountName(account), ...parts);

/** Exists while there is a reading that no hook has weighed for a notice. */
export const unseenMark = (account: Account): string => accountPath(account, 'unseen');

const readFile = (path: string): StoredSeries | undefined => parseSeries(readText(path, MAX_FILE_BYTES));

export function readSeries(account: Account, key: Key): StoredSeries | undefined {
  return readFile(accountPath(account, seriesName(key)));
}

/** The windows in one account's folder that reset after `since`, or just before. */
export function seriesIn(folder: string, since = 0): StoredSeries[] {
  return namesSince(listFolder(folder), since).flatMap((name) => readFile(join(folder, name)) ?? []);
}

function prune(folder: string): void {
  for (const name of surplusNames(listFolder(folder))) rmSync(join(folder, name), { force: true });
  pruneFolder(folder, Date.now(), Number.POSITIVE_INFINITY);
}

/** Stores what `change` makes of a window, if anything, and says whether it did. */
export function updateSeries(
  account: Account,
  key: Key,
  change: (known: Series | undefined) => Series | undefined,
): boolean {
  const path = accountPath(account, seriesName(key));
  const text = readText(path, MAX_FILE_BYTES);
  const known = parseSeries(text);
  const next = !known && isNewerText(text) ? undefined : change(known);
  if (!next) return false;
  if (!known && text !== undefined) setAside(path);
  writeAtomic(path, seriesText({ ...next, agent: account.agent, folder: account.folder }));
  if (!known) prune(accountPath(account));
  return true;
}
