export { BUILT_IN_SKILLS } from './catalog.ts';
export { type Habits, parseHabits } from './habits.ts';
export { storedHabits } from './history.ts';
export { withThread } from './logged.ts';
export { type ProjectedLoad, projectTrim, type TrimProjection } from './projection.ts';
