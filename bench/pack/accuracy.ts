import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '../../src/base/collections.ts';
import { gatherEvidence } from '../../src/features/pack/evidence.ts';
import { parseQuery } from '../../src/features/pack/query.ts';
import { rankFiles } from '../../src/features/pack/rank.ts';
import { ranked, type Signal, WEIGHTS } from '../../src/features/pack/signals.ts';
import { createScanner } from '../../src/repository/source/terms.ts';
import { run, scratchFolder } from '../support.ts';
import { workingCopy } from './checkout.ts';
import { cloneOf, type Task } from './tasks.ts';

/** By method, the place of the last of a task's files; Infinity if one is missing. */
export type Places = Record<string, number>;

/** The other signals come from a user's working tree, folder and sessions, and a checked-out commit has none. */
const ABLATED: Signal[][] = [
  ['definition'],
  ['content'],
  ['path'],
  ['symbol'],
  ['pairs'],
  ['quote'],
  ['named', 'namedInTitle'],
  ['history'],
  ['recent'],
  ['aside'],
];

async function score({ task, files: wanted }: Task, folder: string, bm25: string): Promise<Places> {
  const placeIn = (paths: string[]): number =>
    Math.max(...wanted.map((path) => paths.indexOf(path) + 1 || Infinity));
  const scan = createScanner();
  const evidence = await gatherEvidence(folder, { query: parseQuery(task, scan), scan, progress() {} });
  const rank = (text: string) => rankFiles(parseQuery(text, scan), evidence, scan, 10).files;
  const files = rank(task);
  const placeOf = (order: typeof files): number => placeIn(order.map(({ path }) => path));
  const without = (signals: Signal[]) => ({
    ...WEIGHTS,
    ...Object.fromEntries(signals.map((name) => [name, 0])),
  });
  return {
    BM25: placeIn(run(process.execPath, [bm25], { cwd: folder, input: task }).split('\n')),
    'cco pack': placeOf(files),
    ...Object.fromEntries(
      ABLATED.map((signals) => [`  without ${signals[0]}`, placeOf(ranked(files, without(signals)))]),
    ),
    '  first line not stressed': placeOf(task.includes('\n') ? rank(`-\n${task}`) : files),
  };
}

export async function scoreTasks(tasks: Task[], clones: string, bm25: string): Promise<Places[]> {
  const results: Places[] = [];
  const scratch = scratchFolder();
  for (const [repo, group] of groupBy(tasks, (task) => task.repo)) {
    const folder = join(scratch, repo);
    const checkOut = workingCopy(cloneOf(clones, repo), folder);
    for (const task of group) {
      checkOut(task.base_commit);
      results.push(await score(task, folder, bm25));
    }
    rmSync(folder, { recursive: true });
  }
  return results;
}

/** The percentage of tasks with all their files among the first `k`. */
export function accuracy(results: Places[], method: string, k: number): number {
  return (100 * results.filter((places) => (places[method] ?? Infinity) <= k).length) / results.length;
}
