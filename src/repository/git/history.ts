import type { Git } from './run.ts';

export interface Commit {
  subject: string;
  paths: string[];
}

const MAX_COMMITS = 1000;
/** A commit that touches more is a sweep, such as a reformat, and says nothing of what belongs together. */
const MAX_PATHS = 20;

/** Recent commits, newest first. None in a repository without commits, or where git cannot read them. */
export async function readHistory(git: Git): Promise<Commit[]> {
  const shape = ['--no-merges', '--no-renames', '--name-only', '-z', '--format=%x00%x00%s'];
  const output = await git('log', `-${MAX_COMMITS}`, ...shape, 'HEAD', '--').catch(() => '');
  return output
    .split(/\0{2,}/)
    .map((record) => {
      const [subject = '', ...paths] = record.replace('\0\n', '\0').split('\0');
      return { subject, paths: paths.filter(Boolean) };
    })
    .filter(({ paths }) => paths.length > 0 && paths.length <= MAX_PATHS);
}
