import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

type Files = Record<string, string | Uint8Array>;

export function writeFiles(folder: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A new folder, with a space in its name, that goes when the test file ends. */
export function scratch(files: Files = {}) {
  return writeFiles(mkdtempSync(join(tmpdir(), 'my project-')), files);
}

export function git(cwd: string, ...args: string[]) {
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  return execFileSync('git', [...identity, ...args], { cwd, encoding: 'utf8', stdio: 'pipe' });
}

export function commit(cwd: string, files: Files, subject = 'change') {
  writeFiles(cwd, files);
  git(cwd, 'add', '-A');
  git(cwd, 'commit', '-q', '--allow-empty', '-m', subject);
}

export function repository(files: Files = {}) {
  const folder = scratch();
  git(folder, 'init', '-q', '-b', 'main');
  commit(folder, files, 'start');
  return folder;
}

/** The ways in which people save one text. */
export function savedForms(text: string) {
  const utf16 = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  return Object.entries({
    'with a byte-order mark': Buffer.from(`\ufeff${text}`),
    'with CRLF': Buffer.from(text.replaceAll('\n', '\r\n')),
    'as UTF-16': utf16,
    'as big-endian UTF-16': Buffer.from(utf16).swap16(),
  });
}
