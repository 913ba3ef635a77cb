export { expireArchives } from './archive-life.ts';
export { itemsLeaving } from './logged-rounds.ts';
export { Pace } from './pace.ts';
export { BUDGET_FOLD_PERCENT, budgetFoldTokens, type FoldTrigger, foldDue } from './policy.ts';
export { callLabel } from './record/text.ts';
export { ReplayedFolds } from './replayed.ts';
export { foldSettings } from './settings.ts';
export { foldThreshold } from './threshold.ts';
