/**
 * Takes the common English endings off a lower-case word, so that `parse`, `parser`, `parsed` and `parsing`
 * meet. It is lighter than Porter's stemmer, because a cold index runs it on every distinct word.
 */
export function stem(word: string): string {
  if (word.length < 4) return word;
  const singular = word.replace(/(?<=..)ie[sd]$/, 'y').replace(/(?<![su])s$/, '');
  const root = singular.replace(/(?<=...)(?:ing|ed|er|(?<=[st])(?:ion|or)|e)$/, '');
  if (!/[aeiouy]/.test(root)) return singular;
  return root.replace(/(?<=..)([bdglmnprt])\1$/, '$1').replace(/(?<=...)(?:er|at)$/, '');
}
