import type { Agent, RequestRecord } from '../logs/record.ts';

export interface Scope {
  agents?: Agent[];
  /** An absolute path takes that folder and those under it; anything else is a part of the path. */
  project?: string;
}

const ABSOLUTE = /^(?:[a-z]:)?\//;

/** Logs come from every platform, and two of them ignore case. */
const comparable = (path: string): string =>
  `${path.replaceAll('\\', '/').replace(/\/+$/, '').toLowerCase()}/`;

function projectMatcher(wanted: string): (project: string) => boolean {
  const folder = comparable(wanted);
  return ABSOLUTE.test(folder)
    ? (project): boolean => project !== '' && comparable(project).startsWith(folder)
    : (project): boolean => comparable(project).includes(folder.slice(0, -1));
}

export function inScope(requests: RequestRecord[], { agents, project }: Scope): RequestRecord[] {
  const matches = project === undefined ? undefined : projectMatcher(project);
  return requests.filter(
    (request) => (!agents || agents.includes(request.agent)) && (!matches || matches(request.project)),
  );
}
