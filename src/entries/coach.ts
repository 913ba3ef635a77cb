export { guidance, hint } from '../coach/advice.ts';
export { assessPrompt } from '../coach/score.ts';
