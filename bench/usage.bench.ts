import {
  chmodSync,
  closeSync,
  copyFileSync,
  mkdirSync,
  openSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { buildBundles, ROOT } from '../scripts/build.ts';
import { findClaudeLogs } from '../src/logs/claude/discover.ts';
import { bareEnv, race, report, run, scratchFolder, unpackCorpus } from './support.ts';

const ROUNDS = 11;
const COPIES = 10;
const HUGE_LOG_BYTES = 600e6;
const HEAP_MB = 256;

const dist = join(scratchFolder(), 'dist');
await buildBundles(dist);
const corpus = realpathSync(join(unpackCorpus(), 'claude'));

/** The program itself, without the Node script that npm starts it through. */
function nativeCcusage(): string {
  const own = createRequire(realpathSync(join(ROOT, 'node_modules', 'ccusage', 'package.json')));
  const manifest = own.resolve(`@ccusage/ccusage-${process.platform}-${process.arch}/package.json`);
  const name = process.platform === 'win32' ? 'ccusage.exe' : 'ccusage';
  // The package ships it without the executable bit, which that script sets.
  const copy = join(scratchFolder(), name);
  copyFileSync(join(dirname(manifest), 'bin', name), copy);
  chmodSync(copy, 0o755);
  return copy;
}

/** A user of their own, whose Claude Code folder is `logs`. */
function userOf(logs: string) {
  const home = scratchFolder();
  const env = bareEnv(home, { CLAUDE_CONFIG_DIR: logs });
  const usage = (...nodeOptions: string[]) =>
    JSON.parse(run(process.execPath, [...nodeOptions, join(dist, 'cco.cjs'), 'usage', '--json'], { env }))
      .totals;
  const forget = () => rmSync(join(home, '.cco'), { recursive: true, force: true });
  usage();
  return { env, usage, first: { prepare: forget, run: () => usage() }, later: { run: () => usage() } };
}

/** Each copy has ids of its own, so that none is taken for a duplicate. */
function multiplied(): string {
  const folder = scratchFolder();
  for (const file of findClaudeLogs([corpus])) {
    const text = readFileSync(file, 'utf8');
    for (let copy = 0; copy < COPIES; copy++) {
      const path = join(folder, 'projects', String(copy), relative(corpus, file));
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text.replace(/"(id|sessionId|requestId|uuid)": ?"/g, `$&${copy}`));
    }
  }
  return folder;
}

/** Responses of ordinary size, so that the ledger grows with the log. */
function hugeLog(): { folder: string; requests: number } {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'projects'));
  const descriptor = openSync(join(folder, 'projects', 'huge.jsonl'), 'w');
  const content = [{ type: 'text', text: 'x'.repeat(6000) }];
  let requests = 0;
  for (let bytes = 0; bytes < HUGE_LOG_BYTES; requests++) {
    const message = {
      id: `msg_${requests}`,
      model: 'claude-sonnet-4-6',
      content,
      usage: { output_tokens: 1 },
    };
    const timestamp = new Date(Date.UTC(2026, 0) + requests * 1000).toISOString();
    bytes += writeSync(
      descriptor,
      `${JSON.stringify({ type: 'assistant', requestId: 'r', timestamp, message })}\n`,
    );
  }
  closeSync(descriptor);
  return { folder, requests };
}

const binary = nativeCcusage();
const one = userOf(corpus);
const ccusage = {
  run: () => run(binary, ['claude', 'daily', '--json', '--offline'], { env: one.env }),
};
const node = { run: () => run(process.execPath, ['-e', ''], { env: one.env }) };
const ms = await race({ ccusage, node, first: one.first, later: one.later }, ROUNDS);
report('Native ccusage', ms.ccusage, ' ms');
report('Node, starting and doing nothing', ms.node, ' ms');
report('cco usage, first run', ms.first, ' ms');
report('cco usage, later run', ms.later, ' ms');
report('First run against ccusage', ms.first / ms.ccusage, 'x', { max: 3 });
report('Later run against ccusage', ms.later / ms.ccusage, 'x', { max: 1 });

const ten = userOf(multiplied());
if (ten.usage().requests !== one.usage().requests * COPIES)
  throw new Error('The copies were not all counted.');
const scaled = await race(
  { first: one.first, later: one.later, tenFirst: ten.first, tenLater: ten.later },
  3,
);
report(`First run at ${COPIES} times the corpus`, scaled.tenFirst / scaled.first, 'x', { max: COPIES });
report(`Later run at ${COPIES} times the corpus`, scaled.tenLater / scaled.later, 'x', { max: COPIES });

const huge = hugeLog();
const reader = userOf(huge.folder);
reader.first.prepare();
const started = performance.now();
const counted = reader.usage(`--max-old-space-size=${HEAP_MB}`).requests;
report(`A 600 MB log in a ${HEAP_MB} MB heap: time`, (performance.now() - started) / 1000, ' s');
report(`A 600 MB log in a ${HEAP_MB} MB heap: requests counted`, (100 * counted) / huge.requests, '%', {
  min: 100,
});
