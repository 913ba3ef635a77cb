/** What a prompt's wording shows. The patterns are English; `silence.ts` keeps other languages away from them. */

const words = (list: string): RegExp =>
  new RegExp(`\\b(?:${list.replaceAll(' ', '|').replaceAll('_', ' ')})\\b`, 'i');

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
const SYMPTOM = words(
  'when whenever after because since currently instead_of so_that but throws? returns? shows? crash(?:es)? hangs? fails? failing',
);
const CHECK = words(
  'tests? lint(?:er|ing)? build compiles? type_?checks? ci pass(?:es|ing)? green benchmarks? coverage',
);
const OUTCOME = words(
  'should must until so_that so_it so_we expect(?:ed|s)? make_sure ensure verify done_when instead at_(?:most|least) (?:under|below|within)_\\d+\\w*',
);
const BOUNDARY = words("only just don'?t do_not without keep leave except no_other");
const SWEEPING = words(
  'everything everywhere anything whatever (?:whole|entire)_\\w+ all_(?:of_)?(?:the_|my_|our_)?(?:code|bugs|files|issues|problems) code_?base',
);
const OPEN_ENDED = words(
  'improve optimi[sz]e enhance polish clean_?(?:it_)?up tidy refactor moderni[sz]e better faster nicer cleaner prettier properly somehow',
);
const CHANGE = words(
  'fix debug repair solve add implement build create make change update rewrite redo refactor improve optimi[sz]e enhance polish clean(?:up)? tidy moderni[sz]e migrate remove delete replace rename speed_up broken crash(?:es|ing)? (?:not|doesn.?t|isn.?t|won.?t)_work(?:ing)?',
);
const REPAIR = words(
  'fix debug repair solve broken bugs? crash(?:es|ing)? (?:not|doesn.?t|isn.?t|won.?t)_work(?:ing)?',
);

/** Words that name nothing in particular. */
const EMPTY_WORDS = new Set(
  (
    "a an the this that these those it its it's my our your me us i we you he she they them is are was be been to of in on at for with and or " +
    'some all any more up out please can could would will hey hi claude now just really very bit need want like help get do does not no so ' +
    'code codebase app application project repo thing things stuff something everything bug bugs issue issues problem problems error errors ' +
    'feature features file files whole entire look good work works working new performance quality'
  ).split(' '),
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
  change: boolean;
  repair: boolean;
  /** Distinct words that name something. */
  subjects: number;
}

export function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[a-z\u00df-\u024f][a-z\u00df-\u024f\d'-]*/g) ?? [];
}

export function readSignals(prompt: string): Signals {
  const text = prompt.trim().slice(0, JUDGED_CHARS).replaceAll('\u2019', "'");
  const isSubject = (word: string): boolean =>
    !EMPTY_WORDS.has(word) && !CHANGE.test(word) && !OPEN_ENDED.test(word);
  return {
    file: FILE.test(text.replace(/https?:\/\/\S+|\b(?:e\.g|i\.e|and\/or)\b/g, '')),
    symbol: SYMBOL.test(text),
    reference: REFERENCE.test(text),
    attached: ATTACHED.test(text),
    error: ERROR.test(text),
    symptom: SYMPTOM.test(text),
    check: CHECK.test(text),
    outcome: OUTCOME.test(text),
    boundary: BOUNDARY.test(text),
    sweeping: SWEEPING.test(text),
    openEnded: OPEN_ENDED.test(text),
    change: CHANGE.test(text),
    repair: REPAIR.test(text),
    subjects: [...new Set(wordsOf(text))].filter(isSubject).length,
  };
}
