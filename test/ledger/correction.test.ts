import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../scripts/build.ts';
import { groupBy } from '../../src/base/collections.ts';
import { shortHash } from '../../src/base/hash.ts';
import { stampOf } from '../../src/ledger/bookmark.ts';
import { loadRequests } from '../../src/ledger/load.ts';
import { dataPath } from '../../src/store/paths.ts';
import { interrupted, savedData } from '../faults/support.ts';
import { totals } from '../logs/support.ts';
import { cco } from '../support/cli.ts';
import { writeFiles } from '../support/scratch.ts';
import { ledgerFiles } from './support.ts';

// The fixture has small logs that release 0.1.0 got wrong, and the ledgers that it wrote from them.
const FIXTURE = join(ROOT, 'test', 'fixtures', 'history-v1');
const ROOTS = {
  claude: '.claude/projects',
  desktop: '.config/Claude/local-agent-mode-sessions',
  codex: '.codex',
  copilot: '.copilot',
  editor: '.config/Code/User',
  cursor: '.cursor',
};

/** Dollars by session. */
const STORED = {
  search: 0.0135,
  bedrock: 0.2,
  desktop: 0.0285,
  fast: 0.032,
  compacted: 0.032,
  restarts: 0.05,
  'goes-on': 0.052,
  editor: 0.00272,
  cursor: 0,
};
const RIGHT = {
  ...STORED,
  search: 0.059,
  bedrock: 0.22,
  fast: 0.064,
  compacted: 0.072,
  restarts: 0.07,
  'goes-on': 0.066,
  editor: 0.0084,
};

const inHome = (path: string) => join(homedir(), path);

/** The logs look untouched since the release read them, so only the readers' version can tell to read them again. */
function install(edit = (ledger: string) => ledger) {
  cpSync(join(FIXTURE, 'home'), homedir(), { recursive: true });
  for (const [name, root] of Object.entries(ROOTS)) {
    const segment = edit(readFileSync(join(FIXTURE, 'ledger', `${name}.jsonl`), 'utf8'))
      .replaceAll('/example/home', homedir())
      .replace(
        /"file":"([^"]+)","stamp":"[^"]+"/g,
        (_, file) => `"file":"${file}","stamp":"${stampOf(file)}"`,
      );
    writeFiles(dataPath('ledger', shortHash(inHome(root))), {
      '1-a.jsonl': segment,
      '1-a.copy.jsonl': segment,
    });
  }
}

function removeLogs() {
  for (const root of Object.values(ROOTS)) rmSync(inHome(root), { recursive: true });
}

function costs() {
  const requests = loadRequests({ warn: (message) => expect.fail(message) });
  const sessions = [...groupBy(requests, ({ sessionId }) => sessionId)];
  return Object.fromEntries(sessions.map(([id, own]) => [id, Number(totals(own).costUsd.toFixed(9))]));
}

function keepLines(path: string, count: number) {
  const lines = readFileSync(inHome(path), 'utf8').split('\n');
  writeFileSync(inHome(path), `${lines.slice(0, count).join('\n')}\n`);
}

describe.skipIf(process.platform === 'win32')('a ledger from release 0.1.0', () => {
  it('is corrected from the logs, once and for good', () => {
    install();
    expect(costs()).toEqual(RIGHT);
    const files = ledgerFiles();
    expect([costs(), ledgerFiles()]).toEqual([RIGHT, files]);
    removeLogs();
    expect(costs()).toEqual(RIGHT);
  });

  it('comes to the same requests as a first reading', () => {
    install();
    const { requests, inputTokens, outputTokens } = totals();
    rmSync(dataPath('ledger'), { recursive: true });
    expect(totals()).toMatchObject({ requests, inputTokens, outputTokens });
  });

  it('stays as it was while the logs are gone, and is corrected when they are back', () => {
    install();
    removeLogs();
    expect(costs()).toEqual(STORED);
    cpSync(join(FIXTURE, 'home'), homedir(), { recursive: true });
    expect(costs()).toEqual(RIGHT);
  });

  it('keeps the requests that a cut log no longer has', () => {
    install();
    keepLines('.claude/projects/app/search.jsonl', 1);
    keepLines('.codex/sessions/rollout-fast.jsonl', 2);
    keepLines('.copilot/session-state/restarts/events.jsonl', 2);
    expect(costs()).toEqual({
      ...RIGHT,
      search: STORED.search,
      fast: STORED.fast,
      restarts: STORED.restarts,
    });
  });

  it.each([false, true])('counts nothing twice where the ids have changed (log moved: %s)', (isMoved) => {
    install((ledger) => ledger.replace(/\["(codex|copilot):/g, '["$1:old:'));
    if (isMoved) renameSync(inHome('.codex/sessions'), inHome('.codex/archived_sessions'));
    expect(costs()).toEqual(RIGHT);
    removeLogs();
    expect(costs()).toEqual(RIGHT);
  });

  it('is corrected by the next run, wherever one is killed', { timeout: 240_000 }, () => {
    install((ledger) => ledger.replace(/\["(codex|copilot):/g, '["$1:old:'));
    const restore = savedData();
    let kills = 0;
    // A step that shares no factor with the six writes of a ledger stops each ledger at another point.
    for (let at = 1; cco(['sources'], { env: interrupted(at) }).status !== 0; at += 5, kills++) {
      expect(costs()).toEqual(RIGHT);
      restore();
    }
    expect(kills).toBeGreaterThan(5);
  });
});
