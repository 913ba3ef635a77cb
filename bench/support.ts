import { type SpawnSyncOptions, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const scratchRoot = mkdtempSync(join(tmpdir(), 'cco-bench-'));
process.on('exit', () => rmSync(scratchRoot, { recursive: true, force: true, maxRetries: 5 }));

/** A folder that goes when the benchmark ends. */
export function scratchFolder(): string {
  return mkdtempSync(join(scratchRoot, 's'));
}

/** Built from nothing: inherited variables such as NODE_EXTRA_CA_CERTS slow every Node start and flatter a ratio. */
export function bareEnv(home: string, extra: Record<string, string> = {}): NodeJS.ProcessEnv {
  return { PATH: process.env.PATH, HOME: home, TZ: 'UTC', ...extra };
}

/** The folder with `corpus/` and `pack/`, given as the first argument. */
export function dataFolder(): string {
  const folder = process.argv[2];
  if (!folder) throw new Error('Give the folder that holds corpus/ and pack/ as the first argument.');
  return resolve(folder);
}

export function run(file: string, args: string[], options: SpawnSyncOptions = {}): string {
  const { status, stdout, stderr, error } = spawnSync(file, args, { maxBuffer: 2 ** 30, ...options });
  if (status !== 0) throw new Error(`${file} ${args.join(' ')} failed: ${error ?? stderr}`);
  return String(stdout);
}

/** Unpacks the public logs, and gives the folder that has `claude/`, `codex/` and the rest. */
export function unpackCorpus(name: 'logs' | 'sessions' = 'logs'): string {
  const folder = join(scratchFolder(), 'corpus');
  mkdirSync(folder);
  run('tar', ['-xf', join(dataFolder(), 'corpus', `${name}.tar.xz`), '-C', folder]);
  return folder;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

export interface Contender {
  /** Runs before each timing, and is not timed. */
  prepare?(): unknown;
  run(): unknown;
}

/** Median milliseconds of each contender. They take turns, so that a busy moment slows them all alike. */
export async function race<Name extends string>(
  contenders: Record<Name, Contender>,
  rounds: number,
): Promise<Record<Name, number>> {
  const timed = Object.entries<Contender>(contenders).map(([name, one]) => ({
    name,
    one,
    ms: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { one, ms } of timed) {
      await one.prepare?.();
      const start = performance.now();
      await one.run();
      ms.push(performance.now() - start);
    }
  }
  return Object.fromEntries(timed.map(({ name, ms }) => [name, median(ms)])) as Record<Name, number>;
}

/** Prints a figure beside its target, and whether it is met. */
export function report(
  what: string,
  value: number,
  unit: string,
  target?: { max: number } | { min: number },
): void {
  const figure = `${what.padEnd(62)} ${value.toFixed(2).padStart(9)}${unit}`;
  if (!target) {
    console.log(figure);
    return;
  }
  const [met, bound] =
    'max' in target ? [value <= target.max, `<= ${target.max}`] : [value >= target.min, `>= ${target.min}`];
  console.log(`${figure}  target ${bound}${unit}: ${met ? 'met' : 'MISSED'}`);
}
