import { dirname } from 'node:path';

/**
 * The project's files, as far as a log shows them. A file is put on disk just before the response whose calls
 * need it. Each method says whether the call can be staged, given the calls before it in that response.
 */
export class StagedFiles {
  /** As they will be once the calls so far have run. */
  private readonly contents = new Map<string, string>();
  private readonly folders = new Set<string>();
  private due = new Map<string, string>();
  /** The files that the present response changes, as they were before it. */
  private readonly changed = new Map<string, string>();
  private readonly replaced = new Set<string>();

  /** Makes the file hold these lines, from line number `first` on. */
  forRead(path: string, first: number, lines: string[]): boolean {
    if (this.changed.has(path) || !this.claim(path)) return false;
    const all = this.contents.get(path)?.split('\n') ?? [];
    for (const [index, line] of lines.entries()) all[first - 1 + index] = line;
    const content = all.join('\n');
    if (this.contents.get(path) !== content) this.due.set(path, content);
    this.contents.set(path, content);
    return true;
  }

  /** Makes the file hold the text to be replaced. */
  forEdit(path: string, old: string, replacement: string, everywhere: boolean): boolean {
    if (!old.trim() || old === replacement || !this.claim(path)) return false;
    const present = this.contents.get(path) ?? '';
    const before = this.changed.get(path) ?? present;
    const missing = present.includes(old) ? '' : `\n${old}\n`;
    const parts = (present + missing).split(old);
    if ((parts.length > 2 && !everywhere) || (missing && this.replaced.has(path))) return false;
    if (missing) this.due.set(path, before + missing);
    this.changed.set(path, before + missing);
    this.contents.set(path, parts.join(replacement));
    return true;
  }

  forWrite(path: string, content: string): boolean {
    if (!this.claim(path)) return false;
    this.changed.set(path, '');
    this.replaced.add(path);
    this.contents.set(path, content);
    return true;
  }

  /** Ends a response, and gives the files to write before it. */
  take(): Map<string, string> {
    const due = this.due;
    this.due = new Map();
    this.changed.clear();
    this.replaced.clear();
    return due;
  }

  /** A path cannot be both a file and a folder. */
  private claim(path: string): boolean {
    const parents: string[] = [];
    for (let at = dirname(path); at !== dirname(at); at = dirname(at)) parents.push(at);
    if (this.folders.has(path) || parents.some((parent) => this.contents.has(parent))) return false;
    for (const parent of parents) this.folders.add(parent);
    return true;
  }
}
