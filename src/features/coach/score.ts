import { type Grade, gradeOf } from '../../base/grade.ts';
import { readSignals, type Signals } from './signals.ts';
import { type Silence, silenceFor } from './silence.ts';

export type Part = 'specificity' | 'scope' | 'success' | 'context';

export interface Assessment {
  /** From 0 to 100, as is each part. */
  score: number;
  grade: Grade;
  parts: Record<Part, number>;
  /** For the weakest part first. */
  suggestions: string[];
  /** Whether the coach would speak up if this opened a conversation. */
  flagged: boolean;
  silence?: Silence;
}

const WEIGHTS: Record<Part, number> = { specificity: 0.35, scope: 0.2, success: 0.25, context: 0.2 };
const WEAK_BELOW = 35;
const SUGGEST_BELOW = 60;

/** Adds up the points whose condition holds, within 0 to 100. */
function points(base: number, ...terms: [boolean, number][]): number {
  const sum = terms.reduce((total, [holds, value]) => total + (holds ? value : 0), base);
  return Math.round(Math.min(100, Math.max(0, sum)));
}

function partsOf(s: Signals): Record<Part, number> {
  const detail = Math.min(1, s.subjects / 6);
  const anchored = s.file || s.symbol || s.reference || s.attached || s.error || s.exact || s.check;
  return {
    specificity: points(
      65 * detail,
      [s.file, 50],
      [s.symbol, 35],
      [s.reference, 60],
      [s.attached || s.error, 30],
      [s.check, 30],
      [s.exact, 40],
    ),
    scope: points(45 + 20 * detail, [anchored, 30], [s.boundary, 20], [s.sweeping, -40], [s.openEnded, -20]),
    success: points(
      30 * detail,
      [!s.openEnded && s.subjects > 0, 25],
      [s.check, 55],
      [s.outcome || s.exact, 50],
      [s.reference || s.error, 30],
    ),
    context: points(
      60 * detail,
      [s.attached, 50],
      [s.reference, 60],
      [s.error, 45],
      [s.symptom, 35],
      [s.file, 20],
    ),
  };
}

function suggestion(part: Part, s: Signals): string {
  switch (part) {
    case 'specificity':
      return 'Name the file, function or screen, such as @src/login.ts.';
    case 'scope':
      return s.sweeping
        ? 'Start with one folder or feature, not all of it.'
        : 'Say what may change, and what must stay as it is.';
    case 'success':
      return s.openEnded
        ? 'Say what better means: a number to reach, or a behaviour to see.'
        : 'Say how to tell that it is done: a test that passes, or the output you expect.';
    case 'context':
      return s.repair
        ? 'Paste the error, or say what you did and what happened.'
        : 'Say why you want it, or point to an example to follow.';
  }
}

export function assessPrompt(prompt: string): Assessment {
  const signals = readSignals(prompt);
  const parts = partsOf(signals);
  const names = Object.keys(parts) as Part[];
  const score = Math.round(names.reduce((sum, part) => sum + parts[part] * WEIGHTS[part], 0));
  const missing = (part: Part): number => (100 - parts[part]) * WEIGHTS[part];
  const suggestions = names
    .filter((part) => parts[part] < SUGGEST_BELOW)
    .sort((a, b) => missing(b) - missing(a))
    .map((part) => suggestion(part, signals));
  const silence = silenceFor(prompt, signals);
  return {
    score,
    grade: gradeOf(score),
    parts,
    suggestions,
    flagged: !silence && score < WEAK_BELOW,
    silence,
  };
}
