import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { committedPages } from './wal.ts';

export interface Pages {
  /** Pages are numbered from 1. Each comes without the bytes that are reserved at its end. */
  read(page: number): Buffer;
}

export function damaged(): Error {
  return new Error('the database is damaged, or changed while it was read');
}

function pagesOf(main: number, log: number | undefined): Pages {
  const header = Buffer.alloc(100);
  readSync(main, header, 0, header.length, 0);
  const pageBytes = header.readUInt16BE(16) === 1 ? 65_536 : header.readUInt16BE(16);
  if (pageBytes < 512 || (pageBytes & (pageBytes - 1)) !== 0) throw damaged();
  const logged = log === undefined ? undefined : committedPages(log, pageBytes);
  return {
    read(page): Buffer {
      const bytes = Buffer.allocUnsafe(pageBytes);
      const inLog = logged?.get(page);
      const descriptor = inLog === undefined || log === undefined ? main : log;
      const read = page < 1 ? 0 : readSync(descriptor, bytes, 0, pageBytes, inLog ?? (page - 1) * pageBytes);
      if (read < pageBytes) throw damaged();
      return bytes.subarray(0, pageBytes - header.readUInt8(20));
    },
  };
}

export function withPages<T>(file: string, use: (pages: Pages) => T): T {
  const main = openSync(file, 'r');
  let log: number | undefined;
  try {
    if (existsSync(`${file}-wal`)) log = openSync(`${file}-wal`, 'r');
    return use(pagesOf(main, log));
  } finally {
    closeSync(main);
    if (log !== undefined) closeSync(log);
  }
}
