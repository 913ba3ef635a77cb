import { isClientText } from '../../logs/claude/content.ts';
import { JUDGED_CHARS, wordsOf } from './signals.ts';

/** Why a prompt is not the coach's business. */
export type Silence = 'command' | 'machine' | 'language' | 'follow-up' | 'question' | 'no-change';

const GREETING = /^(?:(?:hey|hi|hello|ok|okay|so|now|please|claude)\b[\s,.!]*)+/i;
const FOLLOW_UP =
  /^(?:y|yes|yep|yeah|no|nope|sure|thanks|thank you|great|good|perfect|lgtm|go|continue|proceed|carry on|keep going|do (?:it|that|both|so)|try again|retry|again|also|and|then|same|next|undo|revert|stop|wait|commit|push|merge|ship)\b/i;
/** Points at something that the model is taken to see already. */
const POINTS_BACK =
  /\b(?:these|those|both|above|as (?:we )?discussed|the plan|you (?:just|said|suggested))\b/i;
const QUESTION =
  /^(?:what|why|how|where|when|which|who|is|are|does|did|do (?:you|we|i)|should|explain|tell me|show me|describe)\b/i;
/** Chores and reports, which are worded like changes. */
const ROUTINE =
  /\b(?:make|create|add)\b(?: \w+){0,4} (?:commit|pr|pull request|branch|tag|release|plan|scan|review|analysis|summary)\b/i;

/** Common words of other languages in Latin script that are not also English words. */
const FOREIGN = new Set(
  (
    'el la los las del que por para una es est les des une dans avec pour pas sur le de du et der das den und nicht ist bitte ein eine ' +
    'mit im het een niet og och att det ikke che il di per non nel não um uma isso esse este esto nie jest się bir bu ve yang dan ini itu'
  ).split(' '),
);

function isEnglish(text: string): boolean {
  const prose = text.replace(/```[\s\S]*?```|`[^`\n]*`|"[^"\n]*"/g, ' ');
  const all = wordsOf(prose);
  // From Greek to Hangul, past the symbols and punctuation in between.
  const otherScript = prose.match(/[\u0370-\u1fff\u2e80-\ud7af]/g)?.length ?? 0;
  const foreign = all.filter((word) => FOREIGN.has(word) || /[\u00df-\u024f]/.test(word)).length;
  return all.length > 0 && otherScript <= all.length / 4 && foreign <= all.length / 8;
}

/** Undefined if the prompt is a request that the coach can judge. */
export function silenceFor(prompt: string, asksForChange: boolean): Silence | undefined {
  const text = prompt.trim().slice(0, JUDGED_CHARS);
  if (/^[/!#]/.test(text)) return 'command';
  if (isClientText(text) || /^(?:<(?!ide_)[a-z][\w-]*[\s>]|[{[]\s*["{])/.test(text)) return 'machine';
  if (!isEnglish(text)) return 'language';
  const request = text.replace(GREETING, '');
  const isShort = wordsOf(request).length <= 10;
  if (request === '' || (isShort && (FOLLOW_UP.test(request) || POINTS_BACK.test(request))))
    return 'follow-up';
  if (QUESTION.test(request) || /[?\uff1f]\s*$/.test(request)) return 'question';
  return asksForChange && !ROUTINE.test(request) ? undefined : 'no-change';
}
