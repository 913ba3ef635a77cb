export { expireArchives } from './archive-life.ts';
export { noteOn } from './fold.ts';
export { foldableId, type LoggedCall, type Turn, turnsOf } from './logged-turns.ts';
export { Pace } from './pace.ts';
export {
  BUDGET_FOLD_PERCENT,
  budgetFoldTokens,
  type FoldTrigger,
  foldDue,
  planFold,
  REFETCH,
} from './policy.ts';
export {
  type ContextCall,
  callLabel,
  callTokens,
  chooseItems,
  FRAME_TOKENS,
  lineTokens,
} from './policy-items.ts';
