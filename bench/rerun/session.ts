import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RunningClient } from './client.ts';
import { readLog } from './log.ts';
import type { Lifetime } from './method.ts';
import { type Billed, Player, writeFiles } from './player.ts';
import type { Recall } from './recall.ts';
import { serve } from './server.ts';
import { stage } from './stage.ts';
import { onLoggedClock, readable } from './traces.ts';

/** One way to run the client. */
export interface Setup {
  plugin?: string;
  /** cco's settings. */
  settings?: Record<string, unknown>;
  env?: Record<string, string>;
  /** Default: the log's. */
  lifetime?: Lifetime;
}

export interface Outcome {
  billed: Billed[];
  firstRequestBytes: number;
  recall: Recall;
  lost: string[];
  rewrites: number;
  faults: string[];
  seconds: number;
}

/** Plays a log through the client. Leaves the client's own log, its archive and each cut's request in `keepIn`. */
export async function rerun(file: string, sessionId: string, setup: Setup, keepIn: string): Promise<Outcome> {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'cco-')));
  try {
    return await rerunIn(root, file, sessionId, setup, keepIn);
  } finally {
    // A process that cco left behind may still be writing there.
    await rm(root, { recursive: true, force: true, maxRetries: 10 });
  }
}

async function rerunIn(
  root: string,
  file: string,
  sessionId: string,
  setup: Setup,
  keepIn: string,
): Promise<Outcome> {
  const started = performance.now();
  const [home, project] = [join(root, 'home'), join(root, 'project')];
  const stem = join(home, '.claude', 'projects', project.replace(/[^a-zA-Z0-9]/g, '-'), sessionId);
  const archive = join(stem, 'tool-results', 'cco-fold');
  const log = readLog(readFileSync(file, 'utf8'));
  const { steps, skills } = stage(log, project);
  mkdirSync(project);
  writeFiles(skills);
  if (setup.settings) writeFiles([[join(home, '.cco', 'config.json'), JSON.stringify(setup.settings)]]);

  const tools = new Set<string>();
  let [cuts, firstRequestBytes] = [0, 0];
  let toolsKnown = (): void => {};
  const ready = new Promise<void>((resolve) => (toolsKnown = resolve));
  const player = new Player(sessionId, steps, {
    project,
    tools,
    archiveFolder: archive,
    say: (prompt) => client.say(prompt),
    onCut: (chain) => writeFiles([[join(keepIn, `cut-${++cuts}.txt`), readable(chain)]]),
  });
  const server = await serve(
    async (body, bytes) => {
      await ready;
      if (body.tools?.length) firstRequestBytes ||= bytes;
      return player.answer(body);
    },
    (error) => client.kill(String(error)),
  );
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const lifetime = setup.lifetime ?? log.lifetime;
  const client = new RunningClient({ ...setup, url, home, project, sessionId, lifetime });
  try {
    player.prompt();
    for await (const event of client.events()) {
      if (event.subtype === 'init') {
        for (const name of event.tools as string[]) tools.add(name === 'Task' ? 'Agent' : name);
        toolsKnown();
      } else if (event.type === 'result' && (player.finished || !player.prompt())) {
        client.errors += String(event.result);
        break;
      }
    }
  } finally {
    await client.end();
    server.close();
    server.closeAllConnections();
  }
  if (!player.finished) throw new Error(`The client stopped before the end of ${file}: ${client.errors}`);

  writeFiles([[join(keepIn, 'log.jsonl'), onLoggedClock(`${stem}.jsonl`, player.clock)]]);
  if (existsSync(archive)) cpSync(archive, join(keepIn, 'archive'), { recursive: true });
  const { billed, counter, rewrites, faults } = player;
  const seconds = (performance.now() - started) / 1000;
  return { billed, firstRequestBytes, recall: counter.recall, lost: counter.lost, rewrites, faults, seconds };
}
