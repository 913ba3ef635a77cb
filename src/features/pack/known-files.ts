import { sumBy } from '../../base/collections.ts';
import type { Project } from '../../repository/files.ts';
import type { Summary } from '../../repository/index/entry.ts';
import { refreshIndex } from '../../repository/index/refresh.ts';
import { type FileKind, kindOf } from '../../repository/source/kind.ts';
import { isSkippedPath } from '../../repository/source/read.ts';
import type { Scanner } from '../../repository/source/terms.ts';
import { hasAllOfTitle } from './content.ts';
import type { Query } from './query.ts';

export interface KnownFile {
  path: string;
  bytes: number;
  kind: FileKind;
  /** Absent for a file that is not searched by content. Its name and history can still bring it up. */
  summary?: Summary;
}

export interface Indexing {
  query: Query;
  scan: Scanner;
  progress(message: string): void;
}

const SMALL_DOCS_BYTES = 500_000;

/**
 * Tests and docs are often most of a repository, and seldom the answer. So tests are not indexed, and large docs
 * only when the task asks for docs, or its first line has a word that the code lacks, or they dwarf the code.
 */
export async function knownFiles(
  project: Project,
  { query, scan, progress }: Indexing,
): Promise<KnownFile[]> {
  const files = project.files
    .filter(({ path }) => !isSkippedPath(path))
    .map(({ path, bytes }) => ({ path, bytes, kind: kindOf(path) }));
  const bytesOf = (wanted: FileKind): number =>
    sumBy(files, ({ kind, bytes }) => (kind === wanted ? bytes : 0));
  const indexAllBut = async (...left: FileKind[]): Promise<KnownFile[]> => {
    const wanted = new Set(files.filter(({ kind }) => !left.includes(kind)).map(({ path }) => path));
    const summaries = await refreshIndex(project, (path) => wanted.has(path), scan, progress);
    return files
      .filter(({ path }) => summaries.has(path) || !wanted.has(path))
      .map(({ path, bytes, kind }) => ({ path, bytes, kind, summary: summaries.get(path) }));
  };
  const docsBytes = bytesOf('docs');
  if (docsBytes > SMALL_DOCS_BYTES && docsBytes < 2 * bytesOf('source') && !query.kinds.has('docs')) {
    const code = await indexAllBut('test', 'docs');
    if (
      hasAllOfTitle(
        query,
        code.flatMap(({ summary }) => summary ?? []),
      )
    )
      return code;
  }
  return indexAllBut('test');
}
