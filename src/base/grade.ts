export type Grade = 'S' | 'A' | 'B' | 'C' | 'D' | 'F';

const FLOORS: [Grade, number][] = [
  ['S', 90],
  ['A', 80],
  ['B', 65],
  ['C', 50],
  ['D', 35],
];

/** Takes a score from 0 to 100. */
export function gradeOf(score: number): Grade {
  return FLOORS.find(([, floor]) => score >= floor)?.[0] ?? 'F';
}
