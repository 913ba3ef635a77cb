/** The usual file systems of Windows and macOS find a name in any letter case. */
export function platformIgnoresCase(): boolean {
  return process.platform === 'win32' || process.platform === 'darwin';
}

/** Equal for two spellings of one absolute path, such as `c:\app` from an editor and `C:\App` from a shell. */
export function pathKey(path: string): string {
  return platformIgnoresCase() ? path.normalize('NFC').toLowerCase() : path;
}

export function samePath(a: string | undefined, b: string): boolean {
  return a !== undefined && pathKey(a) === pathKey(b);
}
