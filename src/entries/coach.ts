export { guidance, hint } from '../features/coach/advice.ts';
export { assessPrompt } from '../features/coach/score.ts';
