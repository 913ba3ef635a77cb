import { isClientText } from '../../logs/claude/content.ts';
import { isPlainWord, JUDGED_CHARS, readSignals, type Signals, wordsOf } from './signals.ts';
import { AREAS, FOREIGN } from './vocabulary.ts';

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
/** Has the form of a question, and asks for work. */
const POLITE =
  /^(?:(?:can|could|would|will) (?:you|u|we|someone)|is there (?:a|any|some) way|(?:is it|would it be) possible|any (?:chance|way)|do you (?:mind|think you)|mind|how about)\b/i;
const ASKS_CAUSE = /^(?:why|how come|what(?:'s|s| is) (?:wrong|up|going on)|any idea)\b/i;
const ASKS_MEANS = /^(?:how|what) (?:do|can|could|should) (?:i|we)\b/i;
/** Chores and reports, which are worded like changes. */
const ROUTINE =
  /\b(?:make|create|add)\b(?: \w+){0,4} (?:commit|pr|pull request|branch|tag|release|plan|scan|review|analysis|summary)\b/i;

function isEnglish(text: string): boolean {
  const prose = text.replace(/```[\s\S]*?```|`[^`\n]*`|"[^"\n]*"/g, ' ');
  const all = wordsOf(prose);
  // From Greek to Hangul, past the symbols and punctuation in between.
  const otherScript = prose.match(/[\u0370-\u1fff\u2e80-\ud7af]/g)?.length ?? 0;
  const foreign = all.filter((word) => FOREIGN.has(word) || /[\u00df-\u024f]/.test(word)).length;
  if (all.length === 0 || otherScript > all.length / 4 || foreign > all.length / 8) return false;
  // Other languages borrow "fix" and "bug". English shows itself in its small words, or in how it begins.
  const [first = ''] = all;
  return all.length < 3 || all.some(isPlainWord) || AREAS.has(first) || readSignals(first).change;
}

/** A question is left alone, unless it is a way of asking for a change or of reporting a fault. */
function onlyAsks(request: string, { repair, openEnded }: Signals): boolean {
  if (POLITE.test(request)) return false;
  if (ASKS_CAUSE.test(request)) return !repair;
  if (ASKS_MEANS.test(request)) return !repair && !openEnded;
  return QUESTION.test(request) || (/[?\uff1f]\s*$/.test(request) && !repair && !openEnded);
}

/** Undefined if the prompt is a request that the coach can judge. */
export function silenceFor(prompt: string, signals: Signals): Silence | undefined {
  const text = prompt.trim().slice(0, JUDGED_CHARS).replaceAll('\u2019', "'");
  if (/^[/!#]/.test(text)) return 'command';
  if (isClientText(text) || /^(?:<(?!ide_)[a-z][\w-]*[\s>]|[{[]\s*["{])/.test(text)) return 'machine';
  if (!isEnglish(text)) return 'language';
  const request = text.replace(GREETING, '');
  const isShort = wordsOf(request).length <= 10;
  if (request === '' || (isShort && (FOLLOW_UP.test(request) || POINTS_BACK.test(request))))
    return 'follow-up';
  if (onlyAsks(request, signals)) return 'question';
  return signals.change && !ROUTINE.test(request) ? undefined : 'no-change';
}
