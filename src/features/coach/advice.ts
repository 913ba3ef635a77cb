import type { Assessment } from './score.ts';

/** For the model, in under 60 tokens. It never says to stop: a vague request may still be clear from the code. */
export function guidance({ parts }: Assessment): string {
  const gap = parts.scope < parts.success + 20 ? 'sets no limits' : 'gives few details';
  return `cco: this request ${gap}. Search before reading widely; if the goal stays unclear, ask one question.`;
}

/** For the user. */
export function hint({ grade, suggestions }: Assessment): string {
  return `cco: this request grades ${grade}. ${suggestions.slice(0, 2).join(' ')}`;
}
