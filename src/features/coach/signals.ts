import {
  AREAS,
  BOUNDARY,
  BROAD_CHANGE,
  CHECK,
  COMPLAINT,
  CONDITION,
  DECISIVE_CHANGE,
  EXACT_CHANGE,
  FILLER,
  LOOKS_OR_RUNS,
  OPEN_ENDED,
  OUTCOME,
  REMARK,
  REPAIR,
  SWEEPING,
  WISH,
} from './vocabulary.ts';

/** What a prompt's wording shows. The patterns are English; `silence.ts` keeps other languages away from them. */

/** Longer prompts are judged by their start, which bounds the time that any pattern can take. */
export const JUDGED_CHARS = 4000;

const FILE =
  /(?:^|[\s("'`])@[\w./\\-]|\w\.[a-z][a-z\d]{0,5}(?![\w.])|\w[/\\][\w.-]|\b(?:readme|makefile|dockerfile|changelog|licen[cs]e)\b/i;
const SYMBOL =
  /`[^`\n]{2}|[a-z][A-Z][a-z]|[a-z\d]_[a-z]|[A-Z]_[A-Z]|\w\(\)|(?:^|\s)--?[a-z][\w-]|"[^"\n]{3,80}"/;
const REFERENCE =
  /https?:\/\/|#\d|\b(?:issue|pr|ticket|bug|task|line|phase|step)s? \d|\b[A-Z]{2,10}-\d|\b[\da-f]{7,40}\b|\b(?:[Ii]mplement|[Dd]o|on) \w+-\w+[.!]?$/;
const ATTACHED = /\[(?:Image|Pasted text) #\d|<ide_(?:selection|opened_file)>|```|\n.*\n.*\n/;
const ERROR =
  /[a-z](?:Error|Exception)\b|\b(?:error|fatal|panic|warning):|\bTraceback\b|\b[45]\d\d\b|\bE[A-Z]{4,}\b/;
/** A number, or what something is to become: "to 30", "from tabs to spaces". */
const VALUE = /\d|\b(?:change|set|rename|switch|convert|move)\b.+ to \w|\breplace\b.+ with \w/i;
const TARGET = /\b(?:to|under|below|by) \d/i;
const PLACE = /\b(?:in|on|from) the \w/i;
/** The words that say what kind of prompt it is, and so do not name its subject. */
const CUES = new RegExp(
  [OPEN_ENDED, COMPLAINT, SWEEPING, REPAIR, BROAD_CHANGE, EXACT_CHANGE].map(({ source }) => source).join('|'),
  'gi',
);

export interface Signals {
  file: boolean;
  symbol: boolean;
  /** An issue, a link or a commit, where the details presumably are. */
  reference: boolean;
  attached: boolean;
  error: boolean;
  symptom: boolean;
  /** Names something that can be run to see whether the work is done. */
  check: boolean;
  outcome: boolean;
  boundary: boolean;
  sweeping: boolean;
  openEnded: boolean;
  /** Asks for a change, or says that something is wrong. */
  change: boolean;
  /** A chore that says all there is to say, such as changing one value. */
  exact: boolean;
  repair: boolean;
  /** Distinct words that name something. */
  subjects: number;
}

export function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[a-z\u00df-\u024f][a-z\u00df-\u024f\d'-]*/g) ?? [];
}

export const isPlainWord = (word: string): boolean => FILLER.has(word.replace(/'\w*$/, ''));

type Wording = Pick<Signals, 'subjects' | 'openEnded' | 'repair'> & { areas: number };

function isExact(text: string, { subjects, areas, openEnded, repair }: Wording): boolean {
  if (openEnded) return subjects > 0 && TARGET.test(text);
  const verbAt = text.search(EXACT_CHANGE);
  if (verbAt >= 0 && VALUE.test(text)) return true;
  // "Add an error boundary" is a chore, and "the export is broken" is not.
  if (repair && verbAt !== 0) return subjects > 1 && text.search(REPAIR) === 0 && PLACE.test(text);
  if (verbAt < 0) return subjects > 1 && BROAD_CHANGE.test(text);
  return subjects > 0 || (areas > 0 && DECISIVE_CHANGE.test(text));
}

export function readSignals(prompt: string): Signals {
  const text = prompt.trim().slice(0, JUDGED_CHARS).replaceAll('\u2019', "'");
  const named = [...new Set(wordsOf(text.replace(CUES, ' ')))].filter((word) => !isPlainWord(word));
  const subjects = named.filter((word) => !AREAS.has(word)).length;
  const [openEnded, sweeping] = [OPEN_ENDED.test(text), SWEEPING.test(text)];
  const repair = REPAIR.test(text) || COMPLAINT.test(text) || REMARK.test(text);
  const exact = !sweeping && isExact(text, { subjects, areas: named.length - subjects, openEnded, repair });
  // No list has every verb. One that is given nothing in particular to act on, as in "split this up", is vague too.
  const isBareOrder = subjects <= 1 && wordsOf(text).length > 2;
  const hasCue = [EXACT_CHANGE, BROAD_CHANGE, WISH].some((cue) => cue.test(text));
  return {
    file: FILE.test(text.replace(/https?:\/\/\S+|\b(?:e\.g|i\.e|and\/or)\b/g, '')),
    symbol: SYMBOL.test(text),
    reference: REFERENCE.test(text),
    attached: ATTACHED.test(text),
    error: ERROR.test(text),
    symptom: CONDITION.test(text) && subjects > 1,
    check: CHECK.test(text),
    outcome: OUTCOME.test(text) && subjects > 0,
    boundary: BOUNDARY.test(text),
    sweeping,
    openEnded,
    change: openEnded || repair || ((hasCue || isBareOrder) && !LOOKS_OR_RUNS.test(text)),
    exact,
    repair,
    subjects,
  };
}
