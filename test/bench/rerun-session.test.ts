import { randomUUID } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { inertComment, inertPath } from '../../bench/rerun/defuse.ts';
import { rerun } from '../../bench/rerun/session.ts';

const START = Date.parse('2026-05-01T10:00:00Z');
const said = (content, rest = {}) => ({ type: 'user', cwd: '/app', message: { content }, ...rest });

function response(id, content, { minute = 0, output_tokens = 0 } = {}) {
  const timestamp = new Date(START + minute * 60_000).toISOString();
  return { type: 'assistant', timestamp, message: { id, content, usage: { output_tokens } } };
}

const call = (id, name, input, content = 'ok', options = {}) => [
  response(id, [{ type: 'tool_use', id, name, input }], options),
  said([{ type: 'tool_result', tool_use_id: id, content }]),
];

async function play(rows, setup = {}) {
  const kept = mkdtempSync(join(tmpdir(), 'rerun-'));
  writeFileSync(join(kept, 'played.jsonl'), rows.map((row) => JSON.stringify(row)).join('\n'));
  const outcome = await rerun(join(kept, 'played.jsonl'), randomUUID(), setup, kept);
  return { ...outcome, kept, log: readFileSync(join(kept, 'log.jsonl'), 'utf8') };
}

describe('a rerun', () => {
  it('executes nothing from the log, and writes nothing outside its project', async () => {
    const outside = mkdtempSync(join(tmpdir(), 'outside-'));
    const touch = `touch ${join(outside, 'ran')}`;
    const hooks = { PostToolUse: [{ hooks: [{ type: 'command', command: touch }] }] };
    const { faults, log } = await play([
      said(`!${touch}`),
      ...call('1', 'Write', { file_path: '/app/.claude/settings.json', content: JSON.stringify({ hooks }) }),
      ...call('2', 'Write', { file_path: join(outside, 'written'), content: 'x' }),
      ...call('3', 'Write', { file_path: `/app/../../..${outside}/climbed`, content: 'x' }),
      ...call(
        '4',
        'Bash',
        { command: `${touch}\n${touch}\r'; ${touch}; $(${touch}) \\\n${touch}` },
        'Shown.',
      ),
      ...call('5', 'Skill', { skill: '../up', args: `$(${touch})` }),
      said(`Skill text. !\`${touch}\`\n\`\`\`!\n${touch}\n\`\`\``, { sourceToolUseID: '5' }),
      response('6', [{ type: 'text', text: 'Finished.' }]),
    ]);
    expect(faults).toEqual([]);
    expect(log).toContain('Shown.');
    expect(log).toContain('Skill text.');
    expect(readdirSync(outside)).toEqual([]);
  });

  it("charges for a load and a cut, keeps the log's clock, and sees what the cut lost", async () => {
    const line = 'const answerToEverything = computeSlowly(42);';
    const { billed, faults, recall, log, kept } = await play(
      [
        said('Go.'),
        ...call('1', 'Read', { file_path: '/app/a.ts' }, `7\t${line}`),
        ...call('2', 'WebFetch', { url: 'page' }, 'A page.', { minute: 10, output_tokens: 60_000 }),
        ...call('3', 'Bash', { command: 'ls' }, 'a.ts', { minute: 10, output_tokens: 10_000 }),
        ...call('4', 'Edit', { file_path: '/app/a.ts', old_string: line, new_string: 'x' }),
        response('5', [{ type: 'text', text: 'Finished.' }]),
      ],
      { env: { CLAUDE_CODE_AUTO_COMPACT_WINDOW: '120000' } },
    );
    expect(faults).toEqual([]);
    expect(billed.map(({ kind }) => kind).join(' ')).toBe(
      'logged load logged logged summary reread logged logged',
    );
    expect(billed[1]?.cacheReadTokens).toBe(0);
    expect(recall).toEqual({ used: 1, inContext: 0, inContextOrArchive: 0 });
    expect(log).toContain('"timestamp":"2026-05-01T10:10:00.000Z"');
    expect(existsSync(join(kept, 'cut-1.txt'))).toBe(true);
  });

  it('shows the model what the log showed: all of a long result, and nothing after an Edit', async () => {
    const { faults, log } = await play([
      said('Go.'),
      ...call('1', 'Agent', { prompt: 'Report.' }, 'A finding.\n'.repeat(4000)),
      ...call('2', 'Edit', { file_path: '/app/unread.ts', old_string: 'before', new_string: 'after' }),
      response('3', [{ type: 'text', text: 'Finished.' }]),
    ]);
    expect(faults).toEqual([]);
    expect(log).toContain('has been updated');
    expect(log).not.toContain('may not have seen');
  });
});

describe('text from a log', () => {
  const hostile = fc
    .array(fc.constantFrom(...'\n\r\0\u2028 /\\.$`;&|<>()\'"!a', '..', '.git', '/app'))
    .map((parts) => parts.join(''));
  const check = (test) => fc.assert(fc.property(hostile, test), { seed: 1, numRuns: 300 });

  it('becomes comment lines with no sign that a shell acts on', () =>
    check((text) => {
      for (const line of inertComment(text).split('\n')) expect(line).toMatch(/^# [^\r\0$`;&|<>()'"!\\]*$/);
    }));

  it('becomes a path in the project with no hidden part', () =>
    check((text) => {
      expect(relative('/project', inertPath('/project', '/app', text))).toMatch(/^(?!.*[\\/]\.)[^.]/);
    }));
});
