import { isCode } from '../../repository/source/kind.ts';
import { qualifiedName } from '../../repository/source/outline.ts';
import type { Term } from '../../repository/source/terms.ts';
import type { Candidate } from './candidates.ts';
import type { Query } from './query.ts';

const MAX_WORDS = 3;
/** A signal below this is not worth the words. */
const NOTABLE = { sessions: 0.3, history: 0.9 };

/** `parseHeader` is named once, not again as `parse` and `header`. */
function spell(terms: Term[], query: Query, known = ''): string {
  const words = terms.flatMap((term) => query.terms.get(term)?.text ?? []);
  const within = (word: string, other: string): boolean => other.toLowerCase().includes(word.toLowerCase());
  return words
    .filter(
      (word) =>
        !within(word, known) && !words.some((other) => other.length > word.length && within(word, other)),
    )
    .slice(0, MAX_WORDS)
    .join(', ');
}

function passageReason(
  { path, inspection: { passage, terms, names }, pathTerms }: Candidate,
  query: Query,
): string | false {
  const { definition } = passage;
  if (terms.length === 0) return pathTerms.length > 0 && `path has ${spell(pathTerms, query)}`;
  if (!definition) return `has ${spell(terms, query)}`;
  const words = names.has(definition.name) ? '' : spell(terms, query, definition.name);
  if (!isCode(path)) return `section "${definition.name}"${words && ` has ${words}`}`;
  return words ? `${qualifiedName(definition)} has ${words}` : `defines ${qualifiedName(definition)}`;
}

/** Why a file is in the pack, in a few words: what the task says of it, what is in it, and what else speaks for it. */
export function reasonFor(candidate: Candidate, query: Query): string {
  const { mention, signals } = candidate;
  const reasons = [
    mention && (mention.line ? `task points at line ${mention.line}` : 'named in the task'),
    passageReason(candidate, query),
    signals.uncommitted > 0 && 'uncommitted changes',
    signals.sessions >= NOTABLE.sessions && 'useful in earlier sessions',
    (signals.history >= NOTABLE.history ||
      (signals.history > 0 && signals.definition + signals.path === 0)) &&
      'similar commits',
  ];
  return reasons.filter(Boolean).slice(0, 2).join('; ');
}
