import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { contextIgnore, excludingRule } from '../../src/repository/ignore/contextignore.ts';
import { createMatcher } from '../../src/repository/ignore/matcher.ts';
import { repository, savedForms, scratch, writeFiles } from '../support/scratch.ts';

const FOLDERS = ['', 'a/', 'a/b/', 'a/b/a/', 'b/', 'B1/', 'a b/', 'é/'];
const NAMES = ['c', 'ab', 'A.x', 'b.x', '.x', '1', 'c ', '#c', '!c', '[a]', '*', 'a-', 'ü', ']', '\\'];
const FILES = FOLDERS.flatMap((folder) => NAMES.map((name) => folder + name));
const PIECES = [
  ...['a', 'b', 'c', 'A', 'B', '1', '.x', 'é', 'ü', '/', '/', '/', '*', '*', '**', '**/', '/**', '?', '??'],
  ...[' ', '\\ ', '\\', '\\/', '#', '!', '[', ']', '-', '^', ':', '[a-c]', '[!a]', '[^b]', '[A-B]', '[]a]'],
  ...['[a-]', '[c-a]', '[\\]]', '[[:upper:]]', '[[:digit:]b]', '[[:punct:]]', '[[:nope:]]', '[[:', '{a,b}'],
];
/** Git 2.52 changed what `**` means straight after plain text. */
const VERSION_DEPENDENT = /^[^*?[\\]*[^*?[\\/]\*\*/;

const rule = fc
  .tuple(fc.constantFrom('', '', '!'), fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 4 }))
  .map(([sign, pieces]) => sign + pieces.join(''))
  .filter((text) => !VERSION_DEPENDENT.test(text.replace(/^!/, '')));
const rules = fc.array(rule, { maxLength: 6 }).map((lines) => `${lines.join('\n')}\n`);

function askGit(root: string, globalFile: string, ignoreCase: boolean) {
  const settings = ['-c', `core.excludesFile=${globalFile}`, '-c', `core.ignoreCase=${ignoreCase}`];
  const args = [...settings, 'check-ignore', '--no-index', '--stdin', '-z', '-v', '-n'];
  const input = FILES.map((file) => `./${file}\0`).join('');
  const fields = spawnSync('git', args, { cwd: root, input, encoding: 'utf8' }).stdout.split('\0');
  return FILES.map((file, index) => {
    const [source = '', line, pattern] = fields.slice(index * 4);
    return pattern && !pattern.startsWith('!') ? `${file} by ${source}:${line}` : file;
  });
}

describe('ignore rules', () => {
  it.skipIf(process.platform === 'win32')('exclude the same files as git, by the same rule', () => {
    const root = writeFiles(repository(), Object.fromEntries(FILES.map((file) => [file, ''])));
    const globalFile = join(homedir(), 'global');
    let excluded = 0;
    const property = fc.property(rules, rules, rules, rules, fc.boolean(), (own, top, a, ab, ignoreCase) => {
      writeFiles(homedir(), { global: own });
      writeFiles(root, { '.gitignore': top, 'a/.gitignore': a, 'a/b/.gitignore': ab });
      const matcher = createMatcher(root, { fileName: '.gitignore', globalFile, ignoreCase });
      const ours = FILES.map((file) => {
        const found = matcher(file);
        if (!found) return file;
        excluded++;
        return `${file} by ${found.file === globalFile ? globalFile : relative(root, found.file)}:${found.line}`;
      });
      expect(ours).toEqual(askGit(root, globalFile, ignoreCase));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
    expect(excluded).toBeGreaterThan(1000);
  });

  it.each(savedForms('# notes\nbuild/\nrésumé.txt\n'))('read the same when saved %s', (_, bytes) => {
    const matcher = contextIgnore(scratch({ '.contextignore': bytes }));
    expect(['build/a.js', 'résumé.txt', 'a.js'].map((path) => matcher(path)?.line)).toEqual([
      2,
      3,
      undefined,
    ]);
  });

  it.each([
    ['in a repository', repository],
    ['outside git', scratch],
  ])('apply from any subdirectory %s', (_, make) => {
    const root = make({ '.contextignore': '/src/gen/\n', 'src/gen/a.ts': '', 'docs/deep/b.md': '' });
    expect(excludingRule(join(root, 'src/gen/a.ts'), join(root, 'docs/deep'))?.pattern).toBe('/src/gen/');
    expect(excludingRule(join(root, 'docs/deep/b.md'), join(root, 'src'))).toBeUndefined();
  });

  it("let a project bring back what the user's own file excludes", () => {
    writeFiles(homedir(), { '.claude/.contextignore': '*.lock\n' });
    const root = repository({ '.contextignore': '!keep.lock\n' });
    expect(excludingRule(join(root, 'a.lock'), root)?.file).toBe(join(homedir(), '.claude/.contextignore'));
    expect(excludingRule(join(root, 'keep.lock'), root)).toBeUndefined();
    rmSync(join(root, '.contextignore'));
    expect(excludingRule(join(root, 'keep.lock'), root)).toBeDefined();
  });

  it("judge a file in another project by that project's rules", () => {
    const here = repository({ '.contextignore': '*.a\n' });
    const there = repository({ '.contextignore': '*.b\n' });
    expect(excludingRule(join(there, 'x.a'), here)).toBeUndefined();
    expect(excludingRule(join(there, 'x.b'), here)?.pattern).toBe('*.b');
  });

  it('match a pattern that would make a backtracking matcher hang', () => {
    const matcher = contextIgnore(
      scratch({ '.contextignore': `${'*a'.repeat(60)}[b]\n${'**/'.repeat(60)}[c]` }),
    );
    expect(matcher(`${'a/'.repeat(40)}${'a'.repeat(200)}`)).toBeUndefined();
    expect(matcher(`${'a'.repeat(200)}b`)?.line).toBe(1);
  });

  it.each([
    ['take too long', `${'*a'.repeat(200)}[b]\n`.repeat(2000)],
    ['the limit is 10000', 'a\n'.repeat(10_001)],
    ['longer than 1000 characters', 'a'.repeat(1001)],
  ])('are refused with a message that says "%s"', (message, text) => {
    expect(() => contextIgnore(scratch({ '.contextignore': text }))('a'.repeat(250))).toThrow(message);
  });
});
