import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import { UserError } from '../../base/errors.ts';
import { fileSize } from '../../logs/tail.ts';
import { asBytes, lowerAscii } from './glob.ts';
import { type CompiledRule, type IgnoreRule, readRules } from './rules.ts';

/** For one path. A large real ignore file takes a few thousand. */
const MAX_STEPS = 2_000_000;
/** Reading rules is work too: this allows 4 MB of ignore files on the way to one path. */
const BYTES_PER_STEP = 2;

export interface MatcherOptions {
  /** The name of the ignore file in each folder. */
  fileName: string;
  /** Rules for the whole tree that any rule in it overrides, like git's `core.excludesFile`. */
  globalFile?: string;
  ignoreCase: boolean;
}

/** Takes a path below the root, with `/`, and gives the rule that excludes it, if any. */
export type IgnoreMatcher = (path: string, isFolder?: boolean) => IgnoreRule | undefined;

/** The rules of one file, and how many folders below the root it is. */
interface Level {
  depth: number;
  rules: CompiledRule[];
}

interface Folder {
  /** The file that has the last word comes first. */
  levels: Level[];
  excludedBy?: IgnoreRule;
}

/** A repository's link could lead to a private file, whose lines a refusal quotes, or to one that never ends. */
function insideOnly(root: string, file: string): string | undefined {
  if (!existsSync(file)) return undefined;
  return !lstatSync(file).isSymbolicLink() || realpathSync(file).startsWith(realpathSync(root) + sep)
    ? file
    : undefined;
}

/** Decides as git does. It reads each ignore file once, so make a new matcher for each task. */
export function createMatcher(
  root: string,
  { fileName, globalFile, ignoreCase }: MatcherOptions,
): IgnoreMatcher {
  const folders = new Map<string, Folder>();
  let steps = 0;

  function spend(taken: number, file: string | undefined): void {
    steps += taken;
    if (steps > MAX_STEPS) throw new UserError(`The patterns in ${file} take too long to match.`);
  }

  function levelOf(file: string | undefined, depth: number): Level[] {
    const rules = file ? readRules(file, ignoreCase) : [];
    if (file) spend(fileSize(file) / BYTES_PER_STEP, file);
    return rules.length > 0 ? [{ depth, rules }] : [];
  }

  function lastMatch({ depth, rules }: Level, names: string[], isFolder: boolean): CompiledRule | undefined {
    const path = names.slice(depth).join('/');
    const name = names.at(-1) ?? '';
    const charge = (taken: number): void => spend(taken, rules[0]?.file);
    return rules.findLast(
      (rule) => (isFolder || !rule.foldersOnly) && rule.test(rule.anchored ? path : name, charge),
    );
  }

  function decide(path: string, isFolder: boolean): Folder {
    const parent = folderAt(path.slice(0, Math.max(0, path.lastIndexOf('/'))));
    // Nothing can bring back what is inside an excluded folder.
    if (parent.excludedBy || parent.levels.length === 0) return parent;
    const names = asBytes(ignoreCase ? lowerAscii(path) : path).split('/');
    for (const level of parent.levels) {
      const rule = lastMatch(level, names, isFolder);
      if (rule) return rule.negated ? parent : { levels: [], excludedBy: rule };
    }
    return parent;
  }

  function folderAt(path: string): Folder {
    const known = folders.get(path);
    if (known) return known;
    const above: Folder = path ? decide(path, true) : { levels: levelOf(globalFile, 0) };
    const depth = path ? path.split('/').length : 0;
    const folder = above.excludedBy
      ? above
      : { levels: [...levelOf(insideOnly(root, join(root, path, fileName)), depth), ...above.levels] };
    folders.set(path, folder);
    return folder;
  }

  return (path, isFolder = false) => {
    steps = 0;
    const rule = decide(path, isFolder).excludedBy;
    return rule && { pattern: rule.pattern, file: rule.file, line: rule.line };
  };
}
