import { statSync } from 'node:fs';
import { join } from 'node:path';
import { printable } from '../../base/text.ts';
import { CONTEXTIGNORE, contextIgnore, pathWithin } from '../../repository/ignore/contextignore.ts';
import { type Patterns, wasteConfidence } from '../../store/patterns.ts';
import { deservesRule, keepsBeingWasted } from './notes.ts';

export interface WastedFile {
  /** From the project's root. */
  path: string;
  readSessions: number;
  unusedSessions: number;
  tokens: number;
  wastedUsd: number;
  confidence: number;
  /** The proposed line for `.contextignore`; null for a file that was sometimes of use. */
  rule: string | null;
}

export interface ShieldReport {
  ignoreFile: string;
  /** The costliest first. */
  wasted: WastedFile[];
  editedTogether: { path: string; with: string[] }[];
}

/** A rule for exactly one file, given from the project's root with `/`. */
export function ruleFor(path: string): string {
  return `/${path.replace(/[\\*?[]/g, '\\$&').replace(/ $/, '\\ ')}`;
}

/** The file's name from the root, if it is still there and could be written on one line. */
export function presentName(root: string, path: string): string | undefined {
  const name = pathWithin(root, path);
  return name && printable(name) === name && statSync(path, { throwIfNoEntry: false })?.isFile()
    ? name
    : undefined;
}

/** The files that keep being wasted and that no rule covers yet. */
export function wastedFiles(root: string, { files }: Patterns, now: number): WastedFile[] {
  const ignoring = contextIgnore(root);
  return files
    .filter((file) => keepsBeingWasted(file, now))
    .flatMap((file) => {
      const path = presentName(root, file.path);
      if (!path || ignoring(path)) return [];
      const { readSessions, unusedSessions, tokens, wastedUsd } = file;
      const rule = deservesRule(file, now) ? ruleFor(path) : null;
      return {
        path,
        readSessions,
        unusedSessions,
        tokens,
        wastedUsd,
        confidence: wasteConfidence(file, now),
        rule,
      };
    })
    .sort((a, b) => b.wastedUsd - a.wastedUsd);
}

export function shieldReport(root: string, patterns: Patterns, now: number): ShieldReport {
  const editedTogether = patterns.files.flatMap((file) => {
    const others = file.editedTogether.flatMap((other) => presentName(root, other) ?? []);
    const path = others.length > 0 && presentName(root, file.path);
    return path ? { path, with: others } : [];
  });
  return { ignoreFile: join(root, CONTEXTIGNORE), wasted: wastedFiles(root, patterns, now), editedTogether };
}
