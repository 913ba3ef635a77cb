import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Client, COMMAND_HOOKS } from '../../kit/index.ts';
import { ClaudeLog } from '../../support/claude-log.ts';
import { cco, ccoJson } from '../../support/cli.ts';
import { git, repository, savedForms, scratch, writeFiles } from '../../support/scratch.ts';

const review = (cwd: string) => ccoJson(['claudemd'], { cwd });

const TEXT = [
  '# Project',
  'Run the whole test suite before every commit.',
  'It is important to keep `src/app.ts` small in order to read it.',
  '',
  '',
  'The old entry is `src/main.ts`; see @docs/gone.md and `build/out.js`.',
  '- run the whole test suite before every commit',
  'We use Node.js, `application/json` and/or [docs](https://example.com/a.md).',
  '```ts',
  ...Array.from({ length: 25 }, () => 'import "src/not/a/finding.ts"; // in order to repeat this line'),
  '```',
  '',
].join('\n');
const FOUND = [
  '3 wordy',
  '3 wordy',
  '5 padding',
  '6 dead-path',
  '6 dead-path',
  '7 duplicate',
  '9 code-block',
];

it.each([
  ['cleanly', Buffer.from(TEXT)] as const,
  ['with CR', Buffer.from(TEXT.replaceAll('\n', '\r'))] as const,
  ...savedForms(TEXT),
])('finds each kind of problem in a file saved %s, and changes nothing', (_form, bytes) => {
  const cwd = repository({ 'CLAUDE.md': bytes, 'src/app.ts': '', '.gitignore': 'build/' });
  expect(review(cwd).files[0].findings.map(({ line, kind }) => `${line} ${kind}`)).toEqual(FOUND);
  expect(readFileSync(join(cwd, 'CLAUDE.md'))).toEqual(bytes);
});

it('finds a line that repeats another file', () => {
  const line = 'Always write the tests before the code.\n';
  writeFiles(homedir(), { '.claude/CLAUDE.md': line });
  expect(cco(['claudemd'], { cwd: scratch({ 'CLAUDE.md': line }) }).stdout).toContain(
    'repeats ~/.claude/CLAUDE.md:1',
  );
});

it("prices a month from the project's own requests", () => {
  const cwd = scratch({ 'CLAUDE.md': `${'x'.repeat(3099)}\n` });
  expect(review(cwd).months.project.basis).toBe('assumed');
  const log = new ClaudeLog({ cwd }).reply({ cacheWrite: 20_000 });
  for (let count = 0; count < 10; count++) log.reply({ cacheRead: 20_000 });
  new ClaudeLog({ cwd: '/elsewhere' }).reply({ cacheWrite: 20_000 });
  expect(review(cwd)).toMatchObject({
    tokens: 1000,
    monthlyUsd: expect.closeTo((3.75 + 10 * 0.3) / 1000, 8),
  });
});

it('does not call one day of logs a month', () => {
  const cwd = scratch({ 'CLAUDE.md': 'Use pnpm.\n' });
  new ClaudeLog({ cwd }).reply({ cacheWrite: 20_000 });
  expect(cco(['claudemd'], { cwd }).stdout).toMatch(/^Instructions take .* in 1 day\./);
  new ClaudeLog({ cwd, at: Date.now() - 40 * 86_400_000 }).reply({ cacheWrite: 20_000 });
  expect(cco(['claudemd'], { cwd }).stdout).toMatch(/^Instructions take .* a month\./);
});

it('names the largest sections of a long file, and says where they can go', () => {
  const rules = (count: number) =>
    Array.from({ length: count }, (_, at) => `- Keep ${count}/${at} pure.\n`).join('');
  const cwd = scratch({
    'CLAUDE.md': `# Style\n${rules(100)}## Release\n\`\`\`\n# no heading\n\`\`\`\n${rules(400)}`,
  });
  expect(review(cwd).files[0].largestSections).toMatchObject([
    { heading: 'Release', line: 102 },
    { heading: 'Style', line: 1, endLine: 101 },
  ]);
  expect(cco(['claudemd'], { cwd }).stdout).toMatch(/Largest sections.*Release.*Next: CLAUDE.md is long/s);
});

it('lists as always loaded exactly the files that the real client sends', async () => {
  writeFiles(homedir(), {
    '.claude/CLAUDE.md': 'MARK1 @~/notes.md',
    'notes.md': 'MARK2',
    '.claude/rules/a.md': 'MARK3',
  });
  const chain = [1, 2, 3, 4, 5].map((hop) => [
    `app/hop${hop}.md`,
    `MARK1${hop} @hop${hop + 1}.md @CLAUDE.md`,
  ]);
  const app = join(
    scratch({
      'CLAUDE.md': 'MARK4',
      'outside.md': 'MARK5',
      'app/CLAUDE.md': 'MARK6 @hop1.md `@code.md` @../outside.md see @last.md.',
      'app/code.md': 'MARK7',
      'app/last.md': 'MARK8',
      'app/CLAUDE.local.md': 'MARK9',
      'app/AGENTS.md': 'MARK20',
      'app/.claude/CLAUDE.md': 'MARK21',
      'app/.claude/rules/deep/rule.md': 'MARK22',
      'app/.claude/rules/scoped.md': '---\npaths:\n  - src/**\n---\nMARK23',
      'app/.claude/rules/off.md': 'MARK24',
      'app/.claude/settings.json': '{"claudeMdExcludes":["**/off.md"]}',
      'app/src/CLAUDE.md': 'MARK25',
      ...Object.fromEntries(chain),
    }),
    'app',
  );
  git(app, 'init', '-q');
  writeFiles(homedir(), {
    [`.claude/projects/${app.replace(/[^a-z0-9]/gi, '-')}/memory/MEMORY.md`]: 'MARK26',
  });

  for (const cwd of [app, scratch({ 'AGENTS.md': 'MARK27' })]) {
    const { last } = await new Client(COMMAND_HOOKS, { cwd, plugin: false }).run('hello', []);
    const listed = review(cwd).files.flatMap(({ always, path }) =>
      always ? readFileSync(path, 'utf8') : [],
    );
    const marks = (text: string) => text.match(/MARK\d+/g)?.sort();
    expect(marks(listed.join('\n'))).toEqual(marks(JSON.stringify(last.body)));
  }
  const onDemand = review(app).files.filter(({ always }) => !always);
  expect(onDemand.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['.claude/rules/scoped.md', 'src/CLAUDE.md']),
  );
});
