import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { kindOf } from '../../src/repository/source/kind.ts';
import { run } from '../support.ts';

export interface Task {
  repo: string;
  base_commit: string;
  task: string;
  /** The source files that the real change touched. */
  files: string[];
}

/** Each repository's tasks are the newest suitable commits up to this one. */
export const TUNING_REPOSITORIES: Record<string, string> = {
  'cli/cli': '44ee17760',
  'curl/curl': '5c61e16869',
  'gin-gonic/gin': 'dcaa4296',
  'jhy/jsoup': '46b62086',
  'python/mypy': '8b3e7d8b9f',
  'rubocop/rubocop': '3a42c6221',
  'sqlalchemy/sqlalchemy': 'f35da7e2b9',
  'tokio-rs/tokio': 'ea91b33ca',
  'vitejs/vite': 'a98c8d95d5',
};

/** No signal or weight may be chosen by looking at these. */
export const HELD_OUT_REPOSITORIES: Record<string, string> = {
  'caddyserver/caddy': '0cf03d32f',
  'clap-rs/clap': '6982fb1c9',
  'mockito/mockito': 'ee8a330da',
  'redis/redis': '4f8cdc2a1',
  'scrapy/scrapy': '11079cb1c',
  'vuejs/core': 'e2bede961',
};

const TASKS_PER_REPOSITORY = 30;
const MIN_BODY_CHARS = 200;
const CHORE =
  /^(?:chore|docs?|tests?|ci|build|style)\b|\b(?:typos?|release|bump|revert|lint|clippy|merge|comments?|spelling)\b/i;
/** `fix(router): ` and `[http] ` often give the answer away. */
const SCOPE = /^(?:\S+: |\[[^\]]*\] )+|\s*\(#\d+\)/g;
const TRAILER = /^(?:[\w-]+-(?:by|id|to):|(?:closes|fixes|refs?):? ).*$/gim;

/** The clone of `owner/name` is `owner+name` in `folder`, or `repo` inside that. It may be bare. */
export function cloneOf(folder: string, repo: string): string {
  const clone = join(folder, repo.replace('/', '+'));
  if (!existsSync(clone)) throw new Error(`There is no clone of ${repo} at ${clone}.`);
  return existsSync(join(clone, 'repo')) ? join(clone, 'repo') : clone;
}

export function publishedTasks(file: string): Task[] {
  const text = file.endsWith('.xz') ? run('xz', ['-dc', file]) : readFileSync(file, 'utf8');
  return text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** Commits that modify one to three source files and add none, told by their subject or their whole message. */
export function historyTasks(folder: string, repo: string, tip: string, told: 'subject' | 'message'): Task[] {
  const shape = ['--no-merges', '--no-renames', '--name-status', '--format=%x01%P%x00%s%x00%b%x00'];
  const log = run('git', ['-C', cloneOf(folder, repo), 'log', '-1500', ...shape, tip]);
  const tasks = log.split('\x01').flatMap((record): Task[] => {
    const [parent = '', subject = '', message = '', status = ''] = record.split('\0');
    const changes = status.split('\n').map((line) => line.split('\t'));
    const source = changes.filter(([, path]) => path && kindOf(path) === 'source');
    const [title, body] = [subject.replace(SCOPE, ''), message.replace(TRAILER, '').trim()];
    const suits = source.length >= 1 && source.length <= 3 && source.every(([change]) => change === 'M');
    if (!parent || !suits || CHORE.test(subject) || title.split(' ').length < 4) return [];
    if (told === 'message' && body.length < MIN_BODY_CHARS) return [];
    const task = told === 'message' ? `${title}\n${body}` : title;
    return [{ repo, base_commit: parent, task, files: source.map(([, path = '']) => path) }];
  });
  return tasks.slice(0, TASKS_PER_REPOSITORY);
}
