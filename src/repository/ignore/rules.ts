import { UserError } from '../../base/errors.ts';
import { readText, refuseUnknownEncoding } from '../../base/text.ts';
import { asBytes, compileGlob, type GlobTest } from './glob.ts';

const MAX_FILE_BYTES = 1024 * 1024;
const MAX_RULES = 10_000;
const MAX_RULE_CHARS = 1000;

export interface IgnoreRule {
  /** As it is written. */
  pattern: string;
  file: string;
  line: number;
}

export interface CompiledRule extends IgnoreRule {
  negated: boolean;
  foldersOnly: boolean;
  /** The rule has a slash, and so applies to the path from its file's folder, not to the last name. */
  anchored: boolean;
  test: GlobTest;
}

function withoutTrailingSpaces(line: string): string {
  let end = 0;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === ' ') continue;
    if (line[at] === '\\') at++;
    end = at + 1;
  }
  return line.slice(0, end);
}

function compileRule(rule: IgnoreRule, ignoreCase: boolean): CompiledRule {
  if (rule.pattern.length > MAX_RULE_CHARS) {
    throw new UserError(`Line ${rule.line} of ${rule.file} is longer than ${MAX_RULE_CHARS} characters.`);
  }
  refuseUnknownEncoding(rule.pattern, rule.file, rule.line);
  const negated = rule.pattern.startsWith('!');
  const foldersOnly = rule.pattern.endsWith('/');
  const glob = asBytes(rule.pattern.slice(negated ? 1 : 0, foldersOnly ? -1 : undefined));
  const test = compileGlob(glob.startsWith('/') ? glob.slice(1) : glob, ignoreCase);
  return { ...rule, negated, foldersOnly, anchored: glob.includes('/'), test };
}

/** The rules of a file in gitignore syntax; none if it is missing. Throws a UserError past the limits. */
export function readRules(file: string, ignoreCase: boolean): CompiledRule[] {
  const rules = (readText(file, MAX_FILE_BYTES) ?? '')
    .split('\n')
    .map((text, index) => ({ pattern: withoutTrailingSpaces(text), file, line: index + 1 }))
    .filter(({ pattern }) => pattern !== '' && !pattern.startsWith('#'));
  if (rules.length > MAX_RULES) {
    throw new UserError(`${file} has ${rules.length} rules; the limit is ${MAX_RULES}.`);
  }
  return rules.map((rule) => compileRule(rule, ignoreCase));
}
