import {
  appendFileSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { MIN_RESUME_BYTES } from '../../src/ledger/bookmark.ts';
import { loadHistory, loadRequests } from '../../src/ledger/load.ts';
import { scanLog } from '../../src/ledger/scan.ts';
import { ClaudeLog } from '../support/claude-log.ts';
import { cco, ccoJson } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';
import { ledgerFiles, output } from './support.ts';

it('gives the same total before a log is deleted, after, and when it is back', () => {
  const { file } = new ClaudeLog().reply({ output: 100 });
  const saved = readFileSync(file);
  const before = ccoJson(['usage']);
  rmSync(file);
  expect(ccoJson(['usage'])).toEqual(before);
  expect(ccoJson(['sources']).sources).toMatchObject([{ files: 0, requests: 1, ledgerOnlyRequests: 1 }]);
  writeFileSync(file, saved);
  expect(ccoJson(['usage'])).toEqual(before);
  expect(before.totals.outputTokens).toBe(100);
});

it('holds every response ever seen, once, whatever happens to the logs', () => {
  const version = fc.record({
    log: fc.nat(2),
    replies: fc.array(fc.tuple(fc.nat(8), fc.nat(50))),
    cut: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(version, { maxLength: 30, size: 'max' }), (versions) => {
      process.env.CCO_HOME = scratch();
      process.env.CLAUDE_CONFIG_DIR = scratch();
      const largest = new Map<number, number>();
      for (const { log, replies, cut } of versions) {
        const file = join(process.env.CLAUDE_CONFIG_DIR, 'projects', `${log}.jsonl`);
        rmSync(file, { force: true });
        const writer = new ClaudeLog({ file });
        for (const [id, tokens] of replies) {
          writer.reply({ id: `m${id}`, output: tokens });
          largest.set(id, Math.max(tokens, largest.get(id) ?? 0));
        }
        if (cut) appendFileSync(file, '{"type":"assistant","message":{"usage":{"output_tokens":9');
        expect(output()).toBe([...largest.values()].reduce((a, b) => a + b, 0));
      }
    }),
    { seed: 4, numRuns: 8 },
  );
});

it('follows a log that was moved', () => {
  const { file } = new ClaudeLog().reply({ output: 1 });
  loadRequests();
  const moved = file.replace(/\.jsonl$/, '~moved.jsonl');
  renameSync(file, moved);
  expect([loadRequests(), loadRequests()]).toMatchObject([[{ file: moved }], [{ file: moved }]]);
});

it('writes nothing when nothing has changed', () => {
  new ClaudeLog().reply({ output: 1 });
  loadRequests();
  const before = ledgerFiles();
  loadRequests();
  expect(ledgerFiles()).toEqual(before);
});

it('stores no prompt and no content, and only for its owner', () => {
  new ClaudeLog()
    .prompt('SECRET')
    .tool('Bash', { command: 'SECRET' }, 'SECRET', { text: 'SECRET', output: 1 });
  loadRequests();
  expect(ledgerFiles()).toHaveLength(2);
  for (const file of ledgerFiles()) {
    expect(readFileSync(file, 'utf8')).not.toContain('SECRET');
    if (process.platform !== 'win32') expect(statSync(file).mode & 0o077).toBe(0);
  }
});

it('reports bad lines on later runs too', () => {
  const log = new ClaudeLog().reply({ output: 1 });
  appendFileSync(log.file, 'not json\n{"type":"user","cut\n');
  for (const _ of [1, 2]) expect(cco(['usage']).stderr).toMatch(/Skipped 2 bad lines/);
  expect(ccoJson(['sources']).filesWithBadLines).toEqual([{ path: log.file, badLines: 2 }]);
});

it('shows progress within one slow log, and clears it', () => {
  new ClaudeLog().reply().reply();
  let now = Date.now();
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += 1000));
  const shown = [];
  loadRequests({ progress: (message) => shown.push(message) });
  clock.mockRestore();
  expect(shown.slice(-2)).toEqual(['Reading log 1 of 1: 2 requests so far', '']);
});

describe('a large log', () => {
  function largeLog() {
    const log = new ClaudeLog().prompt('x'.repeat(MIN_RESUME_BYTES / 2)).reply({ id: 'aaa', output: 1 });
    appendFileSync(log.file, 'bad\n');
    return log.prompt('x'.repeat(MIN_RESUME_BYTES / 2));
  }

  it('is read on from where the last run stopped', () => {
    const log = largeLog();
    const bookmark = scanLog(log.file, 'claude-code', undefined, () => {});
    log.reply({ id: 'new' });
    const read = [];
    expect(scanLog(log.file, 'claude-code', bookmark, ({ id }) => read.push(id)).badLines).toBe(1);
    expect(read).toEqual(['new']);
  });

  it('is read again after a rewrite that keeps its size and date', () => {
    const { file } = largeLog();
    utimesSync(file, 1e9, 1e9);
    loadRequests();
    writeFileSync(file, readFileSync(file, 'utf8').replaceAll('aaa', 'bbb'));
    utimesSync(file, 1e9, 1e9);
    expect(loadHistory()).toMatchObject({ requests: [{ id: 'aaa' }, { id: 'bbb' }], badLines: 1 });
  });

  it('is counted in bounded memory at 600 MB', { timeout: 120_000 }, () => {
    const log = new ClaudeLog().prompt('x'.repeat(1e6));
    // The rest is a hole, which takes no disk space and reads as one endless line.
    truncateSync(log.file, 600e6);
    appendFileSync(log.file, '\n');
    log.reply({ output: 7 });
    const env = { NODE_OPTIONS: '--max-old-space-size=64' };
    expect(ccoJson(['usage'], { env })).toMatchObject({ totals: { outputTokens: 7 }, badLines: 1 });
  });
});

describe('other folders', () => {
  const elsewhere = (reply) => {
    const folder = scratch();
    new ClaudeLog({ file: join(folder, 'projects', 'a.jsonl') }).reply(reply);
    return folder;
  };

  it('reports --input alone, and records nothing', () => {
    new ClaudeLog().reply({ output: 1 });
    expect(ccoJson(['usage', '--input', elsewhere({ output: 20 })]).totals.outputTokens).toBe(20);
    expect(readdirSync(homedir())).not.toContain('.cco');
    expect(output()).toBe(1);
    expect(ccoJson(['usage', '--input', elsewhere({ output: 20 })]).totals.outputTokens).toBe(20);
  });

  it('keeps a history for each CLAUDE_CONFIG_DIR, and joins those in a list', () => {
    const [work, own] = [elsewhere({ output: 1 }), elsewhere({ output: 20 })];
    const link = join(scratch(), 'link');
    symlinkSync(own, link, 'junction');
    const under = (folders: string) => {
      process.env.CLAUDE_CONFIG_DIR = folders;
      return output();
    };
    expect([under(work), under(own)]).toEqual([1, 20]);
    rmSync(work, { recursive: true });
    expect([under(work), under(`${work},${link},${own}`)]).toEqual([1, 21]);
  });
});
