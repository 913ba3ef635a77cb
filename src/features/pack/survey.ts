import { sumBy } from '../../base/collections.ts';
import { type FileKind, isRunnableTest } from '../../repository/source/kind.ts';
import { type Scanner, type Term, termSet } from '../../repository/source/terms.ts';
import { contentScorer } from './content.ts';
import type { Evidence } from './evidence.ts';
import type { Search } from './inspect.ts';
import { findMentions, type Mention } from './mentions.ts';
import { scorePast } from './past.ts';
import type { Query } from './query.ts';
import { sieveOf } from './sieve.ts';
import { normalize, type Signals } from './signals.ts';

export interface Prospect {
  path: string;
  bytes: number;
  kind: FileKind;
  mention?: Mention;
  /** The task's terms in its path. */
  pathTerms: Term[];
  signals: Signals;
}

/** With fewer source files than this, word statistics come from all files. */
const MIN_POPULATION = 10;
/** Beyond this many uncommitted files, each says less about the task. */
const FOCUSED_CHANGES = 5;

/** The files that may bear on the task, with the signals that need no file to be read. */
export function survey(
  query: Query,
  evidence: Evidence,
  scan: Scanner,
): { prospects: Prospect[]; search: Search } {
  const { files, history, uncommitted, useful, folder } = evidence;
  const indexed = files.flatMap(({ summary }) => summary ?? []);
  const source = files.flatMap(({ kind, summary }) => (kind === 'source' && summary) || []);
  const { worth, score } = contentScorer(query, source.length >= MIN_POPULATION ? source : indexed);
  const mentions = findMentions(
    query.text,
    files.map(({ path }) => path),
  );
  const past = scorePast(query, history, scan);
  const prospects = files.flatMap(({ path, bytes, kind, summary }): Prospect[] => {
    const mention = mentions.get(path);
    if (kind === 'test' && !mention && !isRunnableTest(path)) return [];
    const pathTerms = [...termSet(path.replace(/(?<=[^/])\.\w+$/, ''), scan, worth)];
    const content = summary ? score(summary) : 0;
    const likeness = past.get(path)?.likeness ?? 0;
    const bears = content > 0 || pathTerms.length > 0 || mention || likeness > 0 || uncommitted.has(path);
    if (!bears && kind !== 'test') return [];
    const signals: Signals = {
      definition: 0,
      symbol: 0,
      pairs: 0,
      quote: 0,
      content,
      path: sumBy(pathTerms, (term) => worth.get(term) ?? 0),
      named: mention?.certainty ?? 0,
      namedInTitle: mention?.inTitle ? mention.certainty : 0,
      history: likeness,
      recent: past.get(path)?.recency ?? 0,
      uncommitted: uncommitted.has(path) ? Math.min(1, FOCUSED_CHANGES / uncommitted.size) : 0,
      sessions: useful.get(path) ?? 0,
      nearby: Number(folder !== '' && path.startsWith(folder)),
      aside: kind === 'source' || query.kinds.has(kind) ? 0 : 1 - (mention?.certainty ?? 0) / 2,
    };
    return [{ path, bytes, kind, mention, pathTerms, signals }];
  });
  normalize(prospects, ['content', 'path', 'history']);
  const sieve = sieveOf([query.terms, query.pairs, query.quotes].flatMap((keyed) => [...keyed.keys()]));
  return { prospects, search: { query, worth, sieve, scan } };
}
