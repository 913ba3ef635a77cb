import { sumBy } from '../../base/collections.ts';
import { type Grade, gradeOf } from '../../base/grade.ts';
import { listStoredSessions, readEventsFrom } from '../../store/sessions.ts';

export interface ScoreHistory {
  /** Oldest first. */
  scores: { at: number; score: number; grade: Grade; flagged: boolean }[];
  averageScore: number | null;
}

const SESSIONS = 200;

/** The scores of opening requests in the most recent sessions. The prompts themselves are never stored. */
export function scoreHistory(): ScoreHistory {
  const scores = listStoredSessions()
    .slice(0, SESSIONS)
    .flatMap(({ eventsFile }) => readEventsFrom(eventsFile).events)
    .filter((event) => event.type === 'prompt')
    .map(({ at, score, flagged }) => ({ at, score, grade: gradeOf(score), flagged }))
    .sort((a, b) => a.at - b.at);
  const total = sumBy(scores, ({ score }) => score);
  return { scores, averageScore: scores.length > 0 ? Math.round(total / scores.length) : null };
}
